using System.Runtime.CompilerServices;
using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Work;

namespace BinaryIlp.BranchAndBound.Reasoning;

/// <summary>
/// A partial assignment in the order in which it was made, and the propagation of rows by counting their slack. Where the rows
/// are kept is left open: the tree's many lanes share one fixed copy, and a learner changes its own and wants reasons.
/// </summary>
internal abstract class Trail<T>(int variableCount, int rowCount, ThreadContext context)
    where T : struct, IExact<T>
{
    /// <summary>The number of assigned variables, which is also a mark to undo to.</summary>
    public int Count { get; private set; }

    public ReadOnlySpan<int> Assigned => Sequence.AsSpan(0, Count);

    protected ThreadContext Context { get; } = context;

    /// <summary>For each literal: 1 if true, −1 if false, and 0 if free.</summary>
    protected sbyte[] Values { get; private set; } = new sbyte[2 * variableCount];

    /// <summary>For each row, its slack less its largest coefficient: it needs a look only when this is negative.</summary>
    protected T[] Margin { get; set; } = new T[rowCount];

    /// <summary>The literals before this place have been counted in the margins.</summary>
    protected int Head { get; set; }

    private int[] Sequence { get; set; } = new int[variableCount];

    public bool IsTrue(int literal) => Values[literal] > 0;

    public bool IsFalse(int literal) => Values[literal] < 0;

    public bool IsFree(int variable) => Values[variable << 1] == 0;

    /// <summary>Assigns what a row forces. Returns false if it is violated.</summary>
    public abstract bool Inspect(int index);

    protected void MakeRoomFor(int count) =>
        (Sequence, Values) = ([.. Sequence, .. new int[count - Sequence.Length]], [.. Values, .. new sbyte[(2 * count) - Values.Length]]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Push(int literal)
    {
        (Values[literal], Values[literal ^ 1]) = (1, -1);
        Sequence[Count++] = literal;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected int Pop()
    {
        int literal = Sequence[--Count];
        Values[literal] = Values[literal ^ 1] = 0;
        return literal;
    }

    protected int NextUncounted() => Sequence[Head++];

    /// <summary>Counts a literal as false in its rows, and inspects them until one is violated. Returns that one, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected int Lower(ReadOnlySpan<Occurrences<T>.Entry> entries, bool inspect)
    {
        (T[] margin, int violated) = (Margin, -1);
        foreach (ref readonly Occurrences<T>.Entry entry in entries)
        {
            if ((margin[entry.Row] -= entry.Coefficient) < 0 && inspect && !(inspect = Inspect(entry.Row)))
                violated = entry.Row;
        }
        return violated;
    }

    /// <summary>Takes <see cref="Lower"/> back, and returns the work.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected long Restore(ReadOnlySpan<Occurrences<T>.Entry> entries)
    {
        T[] margin = Margin;
        foreach (ref readonly Occurrences<T>.Entry entry in entries)
            margin[entry.Row] += entry.Coefficient;
        return T.Effort * entries.Length;
    }

    protected bool Force(Row<T> row, T slack)
    {
        if (slack < 0)
            return false;
        (int[] literals, T[] coefficients, int k) = (row.Literals, row.Coefficients, 0);
        for (; k < literals.Length && coefficients[k] > slack; k++)
        {
            if (Values[literals[k]] == 0)
                Push(literals[k]);
        }
        Context.Count(T.Effort * (10L + k));
        return true;
    }
}
