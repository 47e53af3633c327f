using System.Text.Json;
using BinaryIlp;
using Extraction;

if (args.Length == 0)
{
    Console.Error.WriteLine("Usage: Extraction EGRAPH.json...");
    return 2;
}

Console.WriteLine("| e-graph | nodes | greedy cost | solver's cost | lower bound | status | seconds |");
Console.WriteLine("|---|--:|--:|--:|--:|---|--:|");
foreach (string path in args)
{
    try
    {
        EGraph graph = EGraph.Parse(File.ReadAllText(path));
        IReadOnlyList<ENode> greedy = GreedyExtractor.Extract(graph);
        (IReadOnlyList<ENode>? best, Result result) =
            new DagExtractor(graph).Extract(new() { TimeLimit = TimeSpan.FromSeconds(10) });
        Console.WriteLine(
            $"| {Path.GetFileNameWithoutExtension(path)} | {graph.Classes.Sum(nodes => nodes.Count)} | {Cost(greedy)} " +
            $"| {Cost(best ?? greedy)} | {(decimal?)result.Bound / EGraph.CostScale} | {result.Status} " +
            $"| {result.Elapsed.TotalSeconds:F3} |");
    }
    catch (Exception failure) when (failure is IOException or JsonException or FormatException)
    {
        Console.Error.WriteLine($"{path}: {failure.Message}");
        return 2;
    }
}
return 0;

static decimal Cost(IReadOnlyList<ENode> nodes) => nodes.Sum(node => node.Cost) / EGraph.CostScale;
