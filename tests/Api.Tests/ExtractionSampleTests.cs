using System.Text.Json;
using Extraction;

namespace BinaryIlp.Tests.Api;

public class ExtractionSampleTests
{
    [Fact]
    public void The_extraction_is_the_cheapest_acyclic_one() => Seeded.ForAll(150, random =>
    {
        int classCount = random.Next(2, 7);
        var nodes = Enumerable.Range(0, random.Next(classCount, 15)).ToDictionary(i => $"n{i}", i => new
        {
            op = "f",
            eclass = $"c{i % classCount}",
            cost = random.Next(i < classCount ? 40 : 8) / 4.0,
            children = Enumerable.Range(0, random.Next(i < classCount ? 0 : 1, 3))
                .Select(_ => $"n{random.Next(classCount)}").ToArray(),
        });
        EGraph graph = EGraph.Parse(JsonSerializer.Serialize(new { nodes, root_eclasses = new[] { "c0", "c1" } }));

        IEnumerable<ENode[]> choices = [[]];
        foreach (IReadOnlyList<ENode> members in graph.Classes)
            choices = choices.SelectMany(choice => members.Select(node => (ENode[])[.. choice, node]));
        long? cheapest = choices.Min(choice => Cost(graph, choice));

        (IReadOnlyList<ENode> extracted, Result result) = new DagExtractor(graph).Extract(new());
        Assert.Equal(cheapest, extracted is null ? null : Cost(graph, extracted));
        Assert.Equal(cheapest, (long?)result.Objective);
        if (cheapest is not null)
            Assert.True(Cost(graph, GreedyExtractor.Extract(graph)) >= cheapest);
    });

    [Fact]
    public void Sharing_beats_greedy_on_powers()
    {
        EGraph graph = EGraph.Parse(File.ReadAllText(Path.Combine(Repository.Root, "samples/Extraction/examples/powers.json")));

        // 1 2 3 5 7 12 is an addition chain, and 12 alone takes four steps, none of them through 7.
        Assert.Equal(5_000_000, Cost(graph, new DagExtractor(graph).Extract(new()).Nodes));
        Assert.True(Cost(graph, GreedyExtractor.Extract(graph)) > 5_000_000);
    }

    /// <summary>The cost of the nodes that the roots need; null if they form a cycle.</summary>
    private static long? Cost(EGraph graph, IReadOnlyList<ENode> choice)
    {
        HashSet<ENode> used = [];
        bool Finite(int number, int depth)
        {
            ENode node = choice.Single(node => node.Class == number);
            used.Add(node);
            return depth < choice.Count && node.Children.All(child => Finite(child, depth + 1));
        }
        return graph.Roots.All(root => Finite(root, 0)) ? used.Sum(node => node.Cost) : null;
    }
}
