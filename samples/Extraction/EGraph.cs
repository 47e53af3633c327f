using System.Collections;
using System.Text.Json;

namespace Extraction;

/// <summary>An operator applied to classes. Its cost is in units of 1 / <see cref="EGraph.CostScale"/>.</summary>
public sealed record ENode(string Id, string Operator, int Class, int[] Children, long Cost);

/// <summary>An e-graph: classes of equivalent nodes, numbered from 0, and the root classes that must be computed.</summary>
public sealed record EGraph(IReadOnlyList<IReadOnlyList<ENode>> Classes, int[] Roots)
{
    /// <summary>The solver works in integers, so costs are rounded to millionths.</summary>
    public const decimal CostScale = 1_000_000;

    /// <summary>Reads the JSON of egraph-serialize, where a child names a node and stands for that node's class.</summary>
    public static EGraph Parse(string json)
    {
        using var document = JsonDocument.Parse(json);
        var classNumbers = new Dictionary<string, int>();
        var classOfNode = new Dictionary<string, int>();
        JsonElement nodes = Member(document.RootElement, "nodes", "The e-graph");
        foreach (JsonProperty node in nodes.EnumerateObject())
        {
            string name = Member(node.Value, "eclass", $"Node {node.Name}").ToString();
            classNumbers.TryAdd(name, classNumbers.Count);
            classOfNode[node.Name] = classNumbers[name];
        }

        List<ENode>[] classes = [.. classNumbers.Select(_ => new List<ENode>())];
        foreach (JsonProperty node in nodes.EnumerateObject())
        {
            if (node.Value.TryGetProperty("subsumed", out JsonElement subsumed) && subsumed.GetBoolean())
                continue;
            decimal cost = node.Value.TryGetProperty("cost", out JsonElement given) ? given.GetDecimal() : 1;
            if (cost < 0)
                throw new FormatException($"Node {node.Name} has a negative cost.");
            int[] children = node.Value.TryGetProperty("children", out JsonElement list) ? Look(list, classOfNode, "node") : [];
            string op = Member(node.Value, "op", $"Node {node.Name}").ToString();
            int owner = classOfNode[node.Name];
            classes[owner].Add(new(node.Name, op, owner, children, (long)Math.Round(cost * CostScale)));
        }
        return new(classes, Look(Member(document.RootElement, "root_eclasses", "The e-graph"), classNumbers, "class"));
    }

    /// <summary>The distinct nodes that compute the roots, under a choice of one node for each class.</summary>
    public IReadOnlyList<ENode> Reachable(Func<int, ENode> choice)
    {
        HashSet<int> seen = [];
        List<ENode> nodes = [.. Roots.Where(seen.Add).Select(choice)];
        for (int i = 0; i < nodes.Count; i++)
            nodes.AddRange([.. nodes[i].Children.Where(seen.Add).Select(choice)]);
        return nodes;
    }

    /// <summary>
    /// For each class, those that every term of it contains. A node whose child cannot avoid its class is useless.
    /// </summary>
    public BitArray[] InevitableClasses()
    {
        BitArray[] sets = [.. Classes.Select(_ => new BitArray(Classes.Count, true))];
        for (bool changed = true; changed;)
        {
            changed = false;
            foreach (ENode node in Classes.SelectMany(nodes => nodes))
            {
                BitArray own =
                    node.Children.Aggregate(new BitArray(sets.Length) { [node.Class] = true }, (all, c) => all.Or(sets[c]));
                changed |= new BitArray(own).Not().And(sets[node.Class]).HasAnySet();
                sets[node.Class].And(own);
            }
        }
        return sets;
    }

    private static JsonElement Member(JsonElement element, string name, string owner) =>
        element.TryGetProperty(name, out JsonElement value) ? value : throw new FormatException($"{owner} has no \"{name}\".");

    private static int[] Look(JsonElement names, Dictionary<string, int> table, string kind) =>
    [
        .. names.EnumerateArray().Select(name =>
            table.TryGetValue(name.ToString(), out int number) ? number
                : throw new FormatException($"There is no {kind} {name}.")),
    ];
}
