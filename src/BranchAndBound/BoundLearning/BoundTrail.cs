using System.Runtime.CompilerServices;
using BinaryIlp.BranchAndBound.Integers;

namespace BinaryIlp.BranchAndBound.BoundLearning;

internal enum ReasonKind
{
    /// <summary>A decision, or a bound at the root that the proof has already.</summary>
    None,
    Row,

    /// <summary>A sum of rows that lasts only as long as the level at which it was made.</summary>
    PassingRow,
    Clause,

    /// <summary>Two bounds that were noted at the time.</summary>
    Note,
}

internal readonly record struct Reason(ReasonKind Kind, int Index);

/// <summary>One rise of a view's lower bound.</summary>
/// <param name="Previous">The place of the view's rise before this, or −1.</param>
/// <param name="Cause">The place of the rise that set this one off, or −1.</param>
internal readonly record struct Rise(long Value, long Old, int View, int Previous, Reason Reason, int Level, int Cause);

/// <summary>
/// The lower bound of every view, and its rises since the root in order. A statement about a bound is a pair of numbers and needs
/// no variable of its own, so nothing here grows with an integer's range.
/// </summary>
internal sealed class BoundTrail
{
    private readonly List<(int Rises, int Notes, int Rows)> levels = [];
    private readonly long[] lower, root;
    private readonly int[] latest;
    private Rise[] rises = new Rise[64];

    public BoundTrail(List<IntegerVariable> variables)
    {
        (lower, latest) = (IntegerVariable.LowerOfViews(variables), new int[2 * variables.Count]);
        root = lower[..];
        Array.Fill(latest, -1);
    }

    public long[] Lower => lower;

    public long[] Root => root;

    public int Count { get; private set; }

    public int Level => levels.Count;

    public List<AtLeast> Notes { get; } = [];

    public List<IntegerRow> PassingRows { get; } = [];

    public ref readonly Rise this[int place] => ref rises[place];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Upper(int view) => -lower[view ^ 1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Range(int view) => -lower[view ^ 1] - lower[view];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Holds(AtLeast bound) => lower[bound.View] >= bound.Value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Fails(AtLeast bound) => lower[bound.View ^ 1] > -bound.Value;

    public int Latest(int view) => latest[view];

    public (int Rises, int Notes, int Rows) EndOf(int level) =>
        level < Level ? levels[level] : (Count, Notes.Count, PassingRows.Count);

    public void OpenLevel() => levels.Add(EndOf(Level));

    public void CloseLevels(int level) => levels.RemoveRange(level, Level - level);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Push(int view, long value, Reason reason, int cause = -1)
    {
        if (Count == rises.Length)
            Array.Resize(ref rises, 2 * Count);
        rises[Count] = new(value, lower[view], view, latest[view], reason, levels.Count, cause);
        (lower[view], latest[view]) = (value, Count++);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Pop()
    {
        ref Rise rise = ref rises[--Count];
        (lower[rise.View], latest[rise.View]) = (rise.Old, rise.Previous);
    }

    /// <summary>Makes the rises at the root permanent, and forgets them.</summary>
    public void Commit()
    {
        for (; Count > 0; Count--)
            (root[rises[Count - 1].View], latest[rises[Count - 1].View]) = (lower[rises[Count - 1].View], -1);
        Notes.Clear();
    }

    /// <summary>The first rise that makes a bound hold, which it must do, but not at the root.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PlaceOf(AtLeast bound)
    {
        int place = latest[bound.View];
        while (rises[place].Old >= bound.Value)
            place = rises[place].Previous;
        return place;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long LowerBefore(int view, int place)
    {
        long value = lower[view];
        for (int at = latest[view]; at >= place; at = rises[at].Previous)
            value = rises[at].Old;
        return value;
    }
}
