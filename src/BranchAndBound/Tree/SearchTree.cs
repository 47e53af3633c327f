namespace BinaryIlp.BranchAndBound;

/// <summary>
/// What the crews of one tree share. It is only touched between turns, where it deals open nodes round, closes the
/// parents of closed nodes, and takes the lowest bound.
/// </summary>
internal sealed class SearchTree<T>(Stage<T> stage)
    where T : struct, IExact<T>
{
    private const int NodesDealt = 32;

    private long workAtLastBound;

    public List<TreeSearch<T>> Crews { get; } = [];

    public long Work { get; set; }

    /// <summary>The share of the tree that is closed, where a node at depth d counts 2⁻ᵈ.</summary>
    public double ClosedShare { get; private set; }

    /// <summary>
    /// Closes a leaf, whose decisions the proof's row <paramref name="id"/> refutes, and every ancestor that it
    /// completes. Returns true if that closed the root.
    /// </summary>
    public bool Close(Node<T> leaf, long id, ProofWriter? proof)
    {
        ClosedShare += Math.ScaleB(1, -leaf.Depth);
        for (Node<T> node = leaf; node.Parent is { } parent; node = parent)
        {
            if (proof is not null)
            {
                node.ProofRows?.ForEach(proof.Delete);
                (parent.ProofRows ??= []).Add(id);
            }
            if (++parent.ClosedChildren < 2)
                return false;
            id = proof?.Implication(parent.Decisions(), []) ?? 0;
        }
        return true;
    }

    /// <summary>Deals the best open nodes round, so that no crew idles or digs in a poor corner.</summary>
    public void Rebalance()
    {
        List<Node<T>> best = [];
        List<TreeSearch<T>> started = Crews.FindAll(crew => crew.Open is not null);
        foreach (TreeSearch<T> crew in started.Count > 1 ? started : [])
        {
            for (int k = 0; k < NodesDealt && crew.Open!.Pop() is { } node; k++)
                best.Add(node);
        }
        int[] ranking = Sorting.Ranking<double>([.. best.ConvertAll(node => -node.Value)]);
        int first = started.FindIndex(crew => !crew.IsBusy);
        for (int k = 0; k < ranking.Length; k++)
            started[(k + Math.Max(0, first)) % started.Count].Open!.Push(best[ranking[k]]);
    }

    /// <summary>The lowest bound of any open node, or null if it was looked for too recently to be worth the scan.</summary>
    public T? LowestBound()
    {
        long open = 0;
        foreach (TreeSearch<T> crew in Crews)
            open += crew.Open?.Count ?? 0;
        if (Work - workAtLastBound < 500 * open || Crews[0].Open is null)
            return null;
        workAtLastBound = Work;
        T lowest = stage.Cutoff;
        foreach (TreeSearch<T> crew in Crews)
            lowest = crew.LowestBound(lowest);
        return lowest;
    }
}
