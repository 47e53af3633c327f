using BinaryIlp;

namespace Extraction;

/// <summary>
/// Finds the cheapest acyclic choice of nodes, paying once for each. A class in use picks one node, and a picked node puts
/// its children in use. Cycles are forbidden only when a candidate has one.
/// </summary>
public sealed class DagExtractor
{
    private readonly EGraph graph;
    private readonly OrderedDictionary<int, Choice> classes = [];
    private readonly List<Variable> greedyHint = [];

    public DagExtractor(EGraph graph)
    {
        this.graph = graph;
        ENode?[] greedy = GreedyExtractor.Choose(graph);
        foreach (int root in graph.Roots)
            Model.Add(Visit(root, greedy).InUse == 1);

        for (int i = 0; i < classes.Count; i++)
        {
            Choice choice = classes.GetAt(i).Value;
            Model.Add(LinearExpression.Sum(choice.Options, option => option.Picked) == choice.InUse);

            // One row for all the nodes that need a child is tighter than one implication for each.
            foreach (int child in choice.Options.SelectMany(option => option.Node.Children).Distinct())
            {
                var users = choice.Options.Where(option => option.Node.Children.Contains(child));
                Model.Add(LinearExpression.Sum(users, option => option.Picked) <= Visit(child, greedy).InUse);
            }
        }
        Model.Minimize(LinearExpression.Sum(classes.Values.SelectMany(c => c.Options), o => o.Node.Cost * o.Picked));
        Model.AddLazy(ForbidCycles);
        HintAt(greedy);
    }

    public Model Model { get; } = new();

    /// <summary>The nodes are null if there is no finite term, or if a limit came before any solution.</summary>
    public (IReadOnlyList<ENode>? Nodes, Result Result) Extract(SolveOptions options)
    {
        Result result = Model.Solve(options with { Hint = greedyHint });
        return (result.HasSolution ? graph.Reachable(c => Picked(c, result.Solution)) : null, result);
    }

    /// <summary>Whether the first node is never worse than the second.</summary>
    private static bool Replaces(ENode first, ENode second) =>
        first.Cost <= second.Cost && first.Children.All(second.Children.Contains);

    private Choice Visit(int number, ENode?[] greedy)
    {
        if (classes.TryGetValue(number, out Choice? known))
            return known;
        List<ENode> useful = [];
        foreach (ENode node in graph.Classes[number].Where(n => n.Children.All(c => c != number && greedy[c] is not null)))
        {
            if (useful.Exists(other => Replaces(other, node)))
                continue;
            useful.RemoveAll(other => Replaces(node, other));
            useful.Add(node);
        }
        return classes[number] = new(Model.NewVariable(), [.. useful.Select(node => (node, Model.NewVariable(node.Id)))]);
    }

    private void HintAt(ENode?[] greedy)
    {
        if (graph.Roots.Any(root => greedy[root] is null))
            return;
        HashSet<ENode> picked = [.. graph.Reachable(c => classes[c].Options.First(o => Replaces(o.Node, greedy[c]!)).Node)];
        foreach (Choice choice in classes.Values)
        {
            greedyHint.Add(choice.Options.Any(option => picked.Contains(option.Node)) ? choice.InUse : !choice.InUse);
            greedyHint.AddRange(choice.Options.Select(option => picked.Contains(option.Node) ? option.Picked : !option.Picked));
        }
    }

    private ENode Picked(int number, Solution solution) => classes[number].Options.First(option => solution[option.Picked]).Node;

    /// <summary>If any class of a set is in use, then the lowest of those picks a node with no child in the set.</summary>
    private IEnumerable<Constraint> ForbidCycles(Solution candidate)
    {
        foreach (int[] cycle in Cycles(candidate))
        {
            var exits = cycle.SelectMany(c => classes[c].Options).Where(option => !option.Node.Children.Any(cycle.Contains));
            LinearExpression leaving = LinearExpression.Sum(exits, option => option.Picked);
            foreach (int member in cycle)
                yield return leaving >= classes[member].InUse;
        }
    }

    /// <summary>The cycle that each back edge of a depth-first search closes.</summary>
    private IEnumerable<int[]> Cycles(Solution candidate)
    {
        HashSet<int> seen = [];
        var path = new OrderedDictionary<int, Queue<int>>();
        foreach (int root in graph.Roots.Where(seen.Add))
        {
            path.Add(root, new(Picked(root, candidate).Children.Distinct()));
            while (path.Count > 0)
            {
                if (!path.GetAt(path.Count - 1).Value.TryDequeue(out int child))
                    path.RemoveAt(path.Count - 1);
                else if (seen.Add(child))
                    path.Add(child, new(Picked(child, candidate).Children.Distinct()));
                else if (path.IndexOf(child) is >= 0 and var start)
                    yield return [.. path.Keys.Skip(start)];
            }
        }
    }

    private sealed record Choice(Variable InUse, (ENode Node, Variable Picked)[] Options);
}
