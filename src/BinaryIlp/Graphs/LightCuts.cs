namespace BinaryIlp.Graphs;

/// <summary>
/// Light cuts of an undirected graph, after Stoer and Wagner. A phase visits next the node that is most strongly joined to
/// those visited. The edges of the last node are a lightest cut between it and the one before, so those two can be merged.
/// A lightest cut of the whole graph is among the cuts that the phases end with.
/// </summary>
internal sealed class LightCuts(int nodeCount)
{
    private readonly List<(int Node, double Weight)>[] edges =
        [.. Enumerable.Range(0, nodeCount).Select(_ => new List<(int, double)>())];

    // For each node, the one that it has been merged into.
    private readonly int[] owner = [.. Enumerable.Range(0, nodeCount)];

    public long Work { get; private set; }

    public void AddEdge(int one, int other, double weight)
    {
        edges[one].Add((other, weight));
        edges[other].Add((one, weight));
    }

    /// <summary>The cuts of the phases that weigh less than the limit. This uses the graph up.</summary>
    public IEnumerable<(bool[] IsInside, double Weight)> Below(double limit)
    {
        for (int left = nodeCount; left > 1; left--)
        {
            (int before, int last, double weight) = Phase();
            if (weight < limit)
                yield return (Array.ConvertAll(owner, node => node == last), weight);
            owner.AsSpan().Replace(last, before);
            edges[before].AddRange(edges[last]);
            edges[before].RemoveAll(edge => owner[edge.Node] == before);
        }
    }

    private (int Before, int Last, double Weight) Phase()
    {
        (var joined, var isVisited) = (new double[nodeCount], new bool[nodeCount]);
        PriorityQueue<int, (double, int)> queue = new();
        (int before, int last) = (-1, -1);
        for (int seed = 0; seed < nodeCount; seed++)
        {
            queue.Enqueue(owner[seed], default);
            while (queue.TryDequeue(out int node, out _))
            {
                if (isVisited[node])
                    continue;
                (isVisited[node], before, last) = (true, last, node);
                Work += 20 + (20L * edges[node].Count);
                foreach ((int end, double weight) in edges[node])
                {
                    if (!isVisited[owner[end]])
                        queue.Enqueue(owner[end], (-(joined[owner[end]] += weight), owner[end]));
                }
            }
        }
        return (before, last, joined[last]);
    }
}
