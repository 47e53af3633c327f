using System.Collections;
using BinaryIlp;

namespace Extraction;

/// <summary>
/// Finds the cheapest acyclic choice of nodes, paying once for each. A class in use picks one node, and a picked node puts
/// its children in use. The arcs from classes to those children have no cycle.
/// </summary>
public sealed class DagExtractor
{
    private readonly EGraph graph;
    private readonly BitArray[] inevitable;
    private readonly OrderedDictionary<int, Choice> classes = [];

    public DagExtractor(EGraph graph)
    {
        (this.graph, inevitable) = (graph, graph.InevitableClasses());
        foreach (int root in graph.Roots)
            Model.Add(Visit(root).InUse);

        List<(int, int, Variable)> arcs = [];
        for (int i = 0; i < classes.Count; i++)
        {
            (int number, Choice choice) = classes.GetAt(i);
            Model.Add(LinearExpression.Sum(choice.Options, option => option.Picked) == choice.InUse);

            // One arc for all the nodes that need a child is tighter than one for each.
            foreach (int child in choice.Options.SelectMany(option => option.Node.Children).Distinct())
            {
                var users = choice.Options.Where(option => option.Node.Children.Contains(child));
                Variable needs = Model.NewVariable();
                Model.Add(LinearExpression.Sum(users, option => option.Picked) == needs);
                Model.AddImplication(needs, Visit(child).InUse);
                arcs.Add((number, child, needs));
            }
        }
        Model.AddAcyclic(arcs);
        Model.Minimize(LinearExpression.Sum(classes.Values.SelectMany(c => c.Options), o => o.Node.Cost * o.Picked));
    }

    public Model Model { get; } = new();

    /// <summary>The nodes are null if there is no finite term, or if a limit came before any solution.</summary>
    public (IReadOnlyList<ENode>? Nodes, Result Result) Extract(SolveOptions options)
    {
        Result result = Model.Solve(options);
        return (result.HasSolution ? graph.Reachable(c => Picked(c, result.Solution)) : null, result);
    }

    /// <summary>Whether the first node is never worse than the second.</summary>
    private static bool Replaces(ENode first, ENode second) =>
        first.Cost <= second.Cost && first.Children.All(second.Children.Contains);

    private Choice Visit(int number)
    {
        if (classes.TryGetValue(number, out Choice? known))
            return known;
        List<ENode> useful = [];
        foreach (ENode node in graph.Classes[number].Where(n => n.Children.All(c => !inevitable[c][number])))
        {
            if (useful.Exists(other => Replaces(other, node)))
                continue;
            useful.RemoveAll(other => Replaces(node, other));
            useful.Add(node);
        }
        return classes[number] = new(Model.NewVariable(), [.. useful.Select(node => (node, Model.NewVariable(node.Id)))]);
    }

    private ENode Picked(int number, Solution solution) => classes[number].Options.First(option => solution[option.Picked]).Node;

    private sealed record Choice(Variable InUse, (ENode Node, Variable Picked)[] Options);
}
