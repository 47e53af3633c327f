using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Reasoning;
using BinaryIlp.BranchAndBound.Stages;
using BinaryIlp.BranchAndBound.Work;

namespace BinaryIlp.BranchAndBound.Searches.Tree;

/// <summary>One lane of a relaxation, with the exact domain that its box mirrors.</summary>
internal sealed class Lane<T>(Stage<T> stage, IRelaxation relaxation, int index, ThreadContext context)
    where T : struct, IExact<T>
{
    // The nodes from the root down to the last one here, each with the domain's mark before its decision.
    private readonly List<(Node<T> Node, int Mark)> path = [];
    private readonly Stack<Node<T>> missing = [];
    private int mirrored, unitsTaken;

    public int Index { get; } = index;

    public Domain<T> Domain { get; } = new(stage.Occurrences, context);

    /// <summary>The node in this lane, or null if it is idle.</summary>
    public Node<T>? Node { get; set; }

    /// <summary>How often the advice on this node came to nothing.</summary>
    public int Disappointments { get; set; }

    /// <summary>Moves to a node, keeping what it shares with the last one. Returns false if propagation refutes it.</summary>
    public bool MoveTo(Node<T> node)
    {
        (Node, Disappointments) = (node, 0);
        bool rootIsStale = unitsTaken < stage.Units.Count || path.Count == 0;
        missing.Clear();
        Node<T>? shared = node;
        for (; shared is not null && (rootIsStale || !IsOnPath(shared)); shared = shared.Parent)
            missing.Push(shared);
        Retreat(shared is null ? 0 : shared.Depth + 1);
        if (rootIsStale && !stage.Refresh(Domain, ref unitsTaken))
            return Abandon();

        while (missing.TryPop(out Node<T>? next))
        {
            path.Add((next, Domain.Count));
            bool consistent = next.Parent is null || Domain.Assign(next.Decision);
            foreach (int literal in next.Fixings ?? [])
                consistent &= Domain.Assign(literal);
            if (!consistent || !Domain.Propagate())
            {
                Retreat(next.Depth);
                return false;
            }
        }
        Mirror();
        return true;
    }

    /// <summary>Propagates the stage's cutoff and what was assigned. Returns false on a conflict.</summary>
    public bool Propagate()
    {
        Domain.SetCutoff(stage.CutoffRow, stage.Instance.Cost);
        bool consistent = Domain.Propagate();
        Mirror();
        return consistent;
    }

    private bool IsOnPath(Node<T> node) => node.Depth < path.Count && path[node.Depth].Node == node;

    private bool Abandon()
    {
        Undo(0);
        unitsTaken = 0;
        return false;
    }

    private void Retreat(int depth)
    {
        if (depth >= path.Count)
            return;
        Undo(path[depth].Mark);
        path.RemoveRange(depth, path.Count - depth);
    }

    private void Undo(int mark)
    {
        context.Count(3L * Math.Max(0, mirrored - mark));
        for (; mirrored > mark; mirrored--)
            relaxation.SetBox(Index, Lit.Variable(Domain.Assigned[mirrored - 1]), -1);
        Domain.Undo(mark);
    }

    private void Mirror()
    {
        foreach (int literal in Domain.Assigned[mirrored..])
            relaxation.SetBox(Index, Lit.Variable(literal), Lit.IsNegated(literal) ? 0 : 1);
        context.Count(3L * (Domain.Count - mirrored));
        mirrored = Domain.Count;
    }
}
