using System.Runtime.InteropServices;

namespace BinaryIlp.Projection.Factors;

/// <summary>
/// The approximate minimum degree order of Amestoy, Davis and Duff. Eliminating a node joins all its neighbours, so take one
/// with the fewest. The new edges are never stored: the node stays as a clique that lists its members, and replaces the cliques
/// that held it. A member's degree is then at most its plain neighbours, plus the new clique, plus what each of its other
/// cliques has outside the new one. Nodes with equal neighbours merge into one of greater weight.
/// CSparse's order has about the same fill, but its LGPL would bind every program that is compiled ahead of time with ours.
/// </summary>
internal sealed class MinimumDegree
{
    private const int None = -1;

    // A node's nodes and cliques are neighbours[start..end). The list never grows: a new clique takes the place of its cause.
    private readonly int[] start, end, neighbours;
    private readonly int[] weight; // 0 once the node is eliminated, merged or set aside.
    private readonly int[]?[] members; // Null unless the node is a live clique.
    private readonly int[] cliqueWeight, outside, degree, nextMerged, lastMerged;
    private readonly int[] firstOfDegree, next, previous, firstOfHash, nextOfHash, hash;
    private readonly long[] seen;
    private readonly List<int> clique = [];
    private long stamp;
    private int lowest, remaining;

    private MinimumDegree(int[] starts, int[] indices)
    {
        int size = starts.Length - 1;
        int[] Filled(int value)
        {
            var array = new int[size];
            array.AsSpan().Fill(value);
            return array;
        }
        (weight, nextMerged, firstOfDegree, firstOfHash) = (Filled(1), Filled(None), Filled(None), Filled(None));
        (start, end, cliqueWeight, outside, degree) = (Filled(0), Filled(0), Filled(0), Filled(0), Filled(0));
        (lastMerged, next, previous, nextOfHash, hash) = (Filled(0), Filled(0), Filled(0), Filled(0), Filled(0));
        (members, seen, neighbours) = (new int[size][], new long[size], new int[2 * starts[size]]);

        foreach (int other in indices.AsSpan(0, starts[size]))
            degree[other]++;
        for (int node = 0, used = 0; node < size; used += degree[node++])
        {
            degree[node] += starts[node + 1] - starts[node];
            (start[node], end[node], lastMerged[node]) = (used, used, node);
        }
        for (int node = 0; node < size; node++)
        {
            foreach (int other in indices.AsSpan(starts[node]..starts[node + 1]))
                (neighbours[end[node]++], neighbours[end[other]++]) = (other, node);
        }
    }

    /// <summary>The node to eliminate at each position. Each edge is listed once, under either end, and none is a loop.</summary>
    public static int[] Order(int[] starts, int[] indices) => new MinimumDegree(starts, indices).Run();

    private int[] Run()
    {
        // A node with very many neighbours would be scanned at almost every step, and belongs at the end anyway.
        int size = weight.Length, last = size, count = 0, dense = Math.Max(16, (int)(10 * Math.Sqrt(size)));
        var order = new int[size];
        for (int node = 0; node < size; node++)
        {
            if (degree[node] > dense)
                (weight[node], order[--last]) = (0, node);
            else
                Enqueue(node);
        }
        for (remaining = last; remaining > 0;)
        {
            while (firstOfDegree[lowest] == None)
                lowest++;
            int pivot = firstOfDegree[lowest];
            Eliminate(pivot);
            for (int node = pivot; node != None; node = nextMerged[node])
                order[count++] = node;
        }
        return order;
    }

    private Span<int> Neighbours(int node) => neighbours.AsSpan(start[node], end[node] - start[node]);

    private void Eliminate(int pivot)
    {
        Dequeue(pivot);
        remaining -= weight[pivot];
        weight[pivot] = 0;
        clique.Clear();
        stamp++;
        foreach (int other in Neighbours(pivot))
        {
            foreach (int node in members[other] ?? new ReadOnlySpan<int>(in other))
            {
                if (weight[node] > 0 && seen[node] != stamp)
                {
                    seen[node] = stamp;
                    clique.Add(node);
                    Dequeue(node);
                }
            }
            members[other] = null;
        }

        MeasureOtherCliques();
        foreach (int node in clique)
            Prune(node, pivot);
        foreach (int node in clique)
            MergeTwins(hash[node]);

        int kept = 0;
        for (int k = 0; k < clique.Count; k++)
        {
            cliqueWeight[pivot] += weight[clique[k]];
            if (weight[clique[k]] > 0)
                clique[kept++] = clique[k];
        }
        foreach (int node in members[pivot] = [.. CollectionsMarshal.AsSpan(clique)[..kept]])
        {
            degree[node] = Math.Min(degree[node] + cliqueWeight[pivot], remaining) - weight[node];
            Enqueue(node);
        }
    }

    /// <summary>For each clique that meets the new one, the weight of its members outside that.</summary>
    private void MeasureOtherCliques()
    {
        foreach (int node in clique)
        {
            foreach (int other in Neighbours(node))
            {
                if (members[other] is null)
                    continue;
                outside[other] = (seen[other] == stamp ? outside[other] : cliqueWeight[other]) - weight[node];
                seen[other] = stamp;
            }
        }
    }

    /// <summary>Drops the neighbours that the new clique stands for, and bounds the node's degree outside it.</summary>
    private void Prune(int node, int pivot)
    {
        int kept = start[node];
        long beyond = 0, sum = 0;
        foreach (int other in Neighbours(node))
        {
            int adds = members[other] is not null ? outside[other] : seen[other] == stamp ? 0 : weight[other];
            if (adds == 0)
                members[other] = null;
            else
                (neighbours[kept++], beyond, sum) = (other, beyond + adds, sum + other);
        }
        if (beyond == 0)
        {
            // It has no neighbour that the pivot lacked, so it follows at no cost.
            remaining -= weight[node];
            Merge(node, pivot);
            return;
        }
        neighbours[kept++] = pivot;
        (end[node], degree[node], hash[node]) = (kept, (int)Math.Min(degree[node], beyond), (int)(sum % hash.Length));
        (nextOfHash[node], firstOfHash[hash[node]]) = (firstOfHash[hash[node]], node);
    }

    private void MergeTwins(int bucket)
    {
        for (int node = firstOfHash[bucket]; node != None && nextOfHash[node] != None; node = nextOfHash[node])
        {
            stamp++;
            foreach (int other in Neighbours(node))
                seen[other] = stamp;
            for (ref int link = ref nextOfHash[node]; link != None;)
            {
                if (Neighbours(link).Length == Neighbours(node).Length && AreAllSeen(Neighbours(link)))
                {
                    weight[node] += weight[link];
                    Merge(link, node);
                    link = nextOfHash[link];
                }
                else
                {
                    link = ref nextOfHash[link];
                }
            }
        }
        firstOfHash[bucket] = None;
    }

    private bool AreAllSeen(Span<int> nodes)
    {
        foreach (int node in nodes)
        {
            if (seen[node] != stamp)
                return false;
        }
        return true;
    }

    private void Merge(int node, int into)
    {
        nextMerged[lastMerged[into]] = node;
        (lastMerged[into], weight[node]) = (lastMerged[node], 0);
    }

    private void Enqueue(int node)
    {
        (previous[node], next[node]) = (None, firstOfDegree[degree[node]]);
        if (next[node] != None)
            previous[next[node]] = node;
        firstOfDegree[degree[node]] = node;
        lowest = Math.Min(lowest, degree[node]);
    }

    private void Dequeue(int node)
    {
        if (next[node] != None)
            previous[next[node]] = previous[node];
        if (previous[node] != None)
            next[previous[node]] = next[node];
        else
            firstOfDegree[degree[node]] = next[node];
    }
}
