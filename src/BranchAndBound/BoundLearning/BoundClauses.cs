using System.Runtime.CompilerServices;
using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Integers;
using BinaryIlp.BranchAndBound.Proof;

namespace BinaryIlp.BranchAndBound.BoundLearning;

/// <summary>
/// Clauses over bounds, each watched by its first two. A watch waits for a view to rise to the value at which its bound fails.
/// </summary>
internal sealed class BoundClauses(BoundTrail trail)
{
    private const int KeptGlue = 2;

    private readonly List<Header> headers = [];
    private AtLeast[] bounds = new AtLeast[64];
    private readonly Bag<Watch>[] watches = new Bag<Watch>[trail.Lower.Length];
    private int end;

    public long Bytes => (16L * end) + (100L * headers.Count);

    /// <summary>A clause's bounds. The one that it forces is the first.</summary>
    public Span<AtLeast> this[int clause] => bounds.AsSpan(clause + 1, bounds[clause].View);

    public void MarkUsed(int clause) => headers[(int)bounds[clause].Value].Use = 2;

    /// <summary>Adds a clause whose first two bounds are the last to fail. With a glue of 0 it stays for good.</summary>
    public int Add(ReadOnlySpan<AtLeast> clause, int glue, long id)
    {
        if (end + clause.Length >= bounds.Length)
            Array.Resize(ref bounds, checked(2 * (end + clause.Length + 1)));
        int start = end;
        clause.CopyTo(bounds.AsSpan(start + 1));
        (bounds[start], end) = (new(clause.Length, headers.Count), start + 1 + clause.Length);
        headers.Add(new(start, glue, id));
        Attach(start, bounds[start + 1], bounds[start + 2]);
        Attach(start, bounds[start + 2], bounds[start + 1]);
        return start;
    }

    /// <summary>Propagates a view's rise from an old value. Returns a clause that fails, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Visit(int view, long old, long value, ref long work)
    {
        Span<Watch> list = watches[view].Span;
        long[] lower = trail.Lower;
        int count = list.Length;
        work += count;
        for (int next = count - 1; next >= 0; next--)
        {
            ref Watch watch = ref list[next];
            if ((ulong)(watch.FailsAt - old - 1) >= (ulong)(value - old) || lower[watch.BlockerView] >= watch.BlockerValue)
                continue;
            Span<AtLeast> clause = this[watch.Clause];
            if (clause[0].View == (view ^ 1))
                (clause[0], clause[1]) = (clause[1], clause[0]);
            AtLeast other = clause[0];
            work += 16;
            (watch.BlockerView, watch.BlockerValue) = other;
            if (lower[other.View] >= other.Value)
                continue;
            int k = 2;
            while (k < clause.Length && lower[clause[k].View ^ 1] > -clause[k].Value)
                k++;
            work += k;
            if (k < clause.Length)
            {
                (clause[1], clause[k]) = (clause[k], clause[1]);
                Attach(watch.Clause, clause[1], other);
                watch = list[watches[view].Count = --count];
            }
            else if (lower[other.View ^ 1] > -other.Value)
            {
                return watch.Clause;
            }
            else
            {
                trail.Push(other.View, other.Value, new(ReasonKind.Clause, watch.Clause));
            }
        }
        return -1;
    }

    /// <summary>At the root: drops the satisfied clauses, and the worse half of those not used lately. Returns the work.</summary>
    public long Forget(bool isCramped, ProofLog? log)
    {
        Header[] old = [.. headers];
        List<int> idle = [];
        for (int k = 0; k < old.Length; k++)
        {
            if (old[k].Glue > 0 && (isCramped || (old[k].Glue > KeptGlue && (old[k].Use -= old[k].Glue > 6 ? 2 : 1) < 0)))
                idle.Add(k);
        }
        long[] badness = [.. idle.ConvertAll(k => ((long)old[k].Glue << 32) + bounds[old[k].Start].View)];
        foreach (int rank in Sorting.Ranking<long>(badness).AsSpan(0, 3 * idle.Count / 4))
            old[idle[rank]].Use = int.MinValue;
        foreach (ref Bag<Watch> list in watches.AsSpan())
            list.Count = 0;
        headers.Clear();
        end = 0;
        foreach (Header header in old)
        {
            bool isWanted = header.Use != int.MinValue;
            foreach (AtLeast bound in isWanted ? this[header.Start] : [])
                isWanted &= !trail.Holds(bound);
            if (isWanted)
                headers[(int)bounds[Add(this[header.Start], header.Glue, header.Id)].Value].Use = Math.Max(header.Use, -1);
            else
                log?.Delete(header.Id);
        }
        return watches.Length + (3L * end) + (60L * old.Length);
    }

    private void Attach(int clause, AtLeast watched, AtLeast blocker) => watches[watched.View ^ 1].Add(
        new() { FailsAt = 1 - watched.Value, Clause = clause, BlockerView = blocker.View, BlockerValue = blocker.Value });

    private struct Watch
    {
        public long FailsAt, BlockerValue;
        public int BlockerView, Clause;
    }

    private sealed record Header(int Start, int Glue, long Id)
    {
        /// <summary>It may be forgotten once this has run down.</summary>
        public int Use { get; set; } = 1;
    }
}

/// <summary>A list without a header object, for arrays of many short ones.</summary>
internal struct Bag<TItem>
{
    private TItem[]? items;

    public int Count { get; set; }

    public readonly Span<TItem> Span => new(items, 0, Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(TItem item)
    {
        if (items is null || Count == items.Length)
            Array.Resize(ref items, Math.Max(2, 2 * Count));
        items[Count++] = item;
    }
}
