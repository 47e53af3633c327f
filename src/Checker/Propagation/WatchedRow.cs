using System.Numerics;
using BinaryIlp.Checker.Rows;

namespace BinaryIlp.Checker.Propagation;

/// <summary>
/// Propagates a row that is not a clause. Its slack is the sum of the watched coefficients, less those that have fallen
/// (turned false), less the degree. While that reaches the largest coefficient, nothing follows. When no more literals can
/// be watched, all others are false, so the row's true slack is at most this one: each larger coefficient is forced.
/// </summary>
internal abstract class WatchedRow
{
    /// <summary>Whether it forces something, or fails, under the empty assignment.</summary>
    public abstract bool IsEager { get; }

    public static WatchedRow For(Row row, Propagator propagator) => row switch
    {
        Row<long> narrow => new WatchedRow<long>(narrow, propagator),
        Row<Int128> wide => new WatchedRow<Int128>(wide, propagator),
        _ => new WatchedRow<BigInteger>((Row<BigInteger>)row, propagator),
    };

    /// <summary>Chooses the first watches, when every false literal has been propagated.</summary>
    public abstract void Start();

    /// <summary>Finds more watches or propagates. True if the watches that have not fallen suffice.</summary>
    public abstract bool Examine();

    /// <summary>A watched literal has turned false. True if it is still watched, and so must <see cref="Rise"/> later.</summary>
    public abstract bool Fall(int index);

    public abstract void Rise(int index);
}

internal sealed class WatchedRow<T> : WatchedRow where T : struct, IBinaryInteger<T>
{
    private readonly Row<T> row;
    private readonly Propagator propagator;
    private readonly int[] literals;
    private readonly T[] coefficients; // Ascending.
    private readonly bool[] watched;
    private readonly T largest;
    private T slack;

    // Until the propagator next backtracks, the terms from these indices on need no second look.
    private int searched, forced;
    private long epoch = -1;

    public WatchedRow(Row<T> row, Propagator propagator)
    {
        (this.row, this.propagator, literals, coefficients) = (row, propagator, row.Literals, row.Coefficients);
        if (row.Total != T.CreateChecked(row.Length))
            Array.Sort(coefficients, literals, 0, literals.Length);
        watched = new bool[literals.Length];
        largest = literals.Length == 0 ? T.Zero : coefficients[literals.Length - 1];
        slack = -row.Needed;
    }

    public override bool IsEager => row.Total - row.Needed < largest;

    public override void Start()
    {
        if (Search())
            return;
        // The false literals count as fallen watches, so that the slack is right when they are free again.
        for (int k = 0; k < literals.Length; k++)
        {
            if (!watched[k])
                Watch(k);
        }
        Examine();
    }

    public override bool Examine()
    {
        if (slack >= largest || Search())
            return true;
        if (slack < T.Zero)
        {
            propagator.Fail(row.Slot);
            return false;
        }
        for (; forced > 0 && coefficients[forced - 1] > slack; forced--)
        {
            if (propagator.Assignment.IsFree(literals[forced - 1]))
                propagator.Force(literals[forced - 1], row.Slot);
        }
        return false;
    }

    public override bool Fall(int index)
    {
        slack -= coefficients[index];
        return watched[index] = propagator.InConflict || !Examine();
    }

    public override void Rise(int index) => slack += coefficients[index];

    private bool Search()
    {
        if (epoch != propagator.Epoch)
            (epoch, searched, forced) = (propagator.Epoch, literals.Length, literals.Length);
        ReadOnlySpan<sbyte> values = propagator.Assignment.Values;
        int k = searched;
        while (slack < largest && k > 0)
        {
            if (!watched[--k] && values[literals[k]] >= 0)
            {
                Watch(k);
                slack += coefficients[k];
            }
        }
        searched = k;
        return slack >= largest;
    }

    private void Watch(int index)
    {
        watched[index] = true;
        propagator.WatchTerm(literals[index], new(row.Slot, index));
    }
}
