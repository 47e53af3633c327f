using BinaryIlp.Projection.Factors;

namespace BinaryIlp.Tests;

public class MinimumDegreeTests
{
    [Fact]
    public void A_forest_is_eliminated_without_fill() => Seeded.ForAll(100, random =>
    {
        int size = random.Next(300);
        int[][] edges = Graph(size, node =>
            node == 0 || random.Next(9) == 0 ? [] : [random.Next(3) == 0 ? 0 : random.Next(node)]);
        Assert.Equal(edges.Sum(list => list.Length), Entries(edges, Order(edges)));
    });

    [Fact]
    public void The_fill_is_that_of_exact_minimum_degree_within_a_few_percent()
    {
        long approximate = 0, exact = 0;
        Seeded.ForAll(150, random =>
        {
            // Neighbours drawn for a whole run of nodes make twins, and those from nearby make a band.
            int size = random.Next(1, 90), count = random.Next(1, 5), reach = random.Next(2, 90), run = random.Next(1, 4);
            int seed = random.Next(1 << 20);
            int[][] edges = Graph(size, node => new Random(seed + (node / run)) is var source && node >= run
                ? [.. Enumerable.Range(0, count).Select(_ => Math.Max(0, (node / run * run) - source.Next(1, reach))).Distinct()]
                : []);
            approximate += Entries(edges, Order(edges));
            exact += Entries(edges, order: null);
        });
        Assert.InRange((double)approximate / exact, 0.9, 1.03);
    }

    private static int[][] Graph(int size, Func<int, int[]> earlier) => [.. Enumerable.Range(0, size).Select(earlier)];

    private static int[] Order(int[][] edges)
    {
        var starts = new int[edges.Length + 1];
        for (int node = 0; node < edges.Length; node++)
            starts[node + 1] = starts[node] + edges[node].Length;
        int[] order = MinimumDegree.Order(starts, [.. edges.SelectMany(list => list)]);
        Assert.Equal(Enumerable.Range(0, edges.Length), order.Order());
        return order;
    }

    /// <summary>The factor's size, from an explicit graph. Without an order, the least degree goes first.</summary>
    private static int Entries(int[][] edges, int[] order)
    {
        Dictionary<int, HashSet<int>> graph = edges.Index().ToDictionary(node => node.Index, node => node.Item.ToHashSet());
        foreach ((int node, int[] list) in edges.Index())
            Array.ForEach(list, other => graph[other].Add(node));
        int entries = 0;
        for (int k = 0; k < edges.Length; k++)
        {
            int pivot = order?[k] ?? graph.MinBy(pair => pair.Value.Count).Key;
            graph.Remove(pivot, out HashSet<int> joined);
            entries += joined.Count;
            foreach (int node in joined)
            {
                graph[node].UnionWith(joined);
                graph[node].ExceptWith([node, pivot]);
            }
        }
        return entries;
    }
}
