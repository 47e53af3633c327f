using System.Numerics;

namespace Extraction;

/// <summary>The usual extractor: the cheapest tree for each class, which pays for a shared term once for each use.</summary>
public static class GreedyExtractor
{
    public static IReadOnlyList<ENode> Extract(EGraph graph)
    {
        ENode?[] choice = Choose(graph);
        return graph.Reachable(c => choice[c] ?? throw new FormatException("A root class has no finite term."));
    }

    /// <summary>
    /// Null for a class without a finite term. A choice changes only for a strictly cheaper one, so none is cyclic.
    /// </summary>
    private static ENode?[] Choose(EGraph graph)
    {
        var choice = new ENode?[graph.Classes.Count];
        var treeCost = new BigInteger[choice.Length];
        for (bool changed = true; changed;)
        {
            changed = false;
            foreach (ENode node in graph.Classes.SelectMany(nodes => nodes)
                .Where(n => n.Children.All(c => choice[c] is not null)))
            {
                var cost = node.Children.Aggregate((BigInteger)node.Cost, (sum, child) => sum + treeCost[child]);
                if (choice[node.Class] is null || cost < treeCost[node.Class])
                    (choice[node.Class], treeCost[node.Class], changed) = (node, cost, true);
            }
        }
        return choice;
    }
}
