using System.Numerics;

namespace BinaryIlp.BranchAndBound;

internal enum RowSense : byte
{
    AtLeast,
    AtMost,
    Equal,
}

/// <summary>
/// A model as its author wrote it: minimise a linear objective over 0/1 variables, subject to linear rows. Terms may
/// repeat, cancel, be zero or use negated literals. The solver only reads it, and checks every solution against it.
/// </summary>
internal sealed class Problem
{
    private List<int> rowEnds = [];
    private List<RowSense> senses = [];
    private List<BigInteger> rightSides = [];

    public int VariableCount { get; set; }

    public int RowCount => rowEnds.Count;

    /// <summary>The terms of all rows, back to back. To add a row, add its terms here and call <see cref="EndRow"/>.</summary>
    public TermList Terms { get; private set; } = new();

    /// <summary>What to minimise, or null when any solution will do.</summary>
    public TermList? Objective { get; set; }

    public BigInteger ObjectiveConstant { get; set; }

    public int RowStart(int row) => row == 0 ? 0 : rowEnds[row - 1];

    public int RowEnd(int row) => rowEnds[row];

    public RowSense Sense(int row) => senses[row];

    public BigInteger RightSide(int row) => rightSides[row];

    /// <summary>Makes a row of the terms added since the last one, and returns its index.</summary>
    public int EndRow(RowSense sense, BigInteger rightSide)
    {
        rowEnds.Add(Terms.Count);
        senses.Add(sense);
        rightSides.Add(rightSide);
        return rowEnds.Count - 1;
    }

    /// <summary>Appends another's rows, which are over the same variables.</summary>
    public void AddRowsOf(Problem other)
    {
        for (int row = 0; row < other.RowCount; row++)
        {
            for (int k = other.RowStart(row); k < other.RowEnd(row); k++)
                Terms.Add(other.Terms.Literals[k], other.Terms.Coefficient(k));
            EndRow(other.Sense(row), other.RightSide(row));
        }
    }

    public Problem Clone() => new()
    {
        VariableCount = VariableCount,
        Terms = Terms.Clone(),
        Objective = Objective?.Clone(),
        ObjectiveConstant = ObjectiveConstant,
        rowEnds = [.. rowEnds],
        senses = [.. senses],
        rightSides = [.. rightSides],
    };

    public BigInteger Cost(ReadOnlySpan<bool> values) =>
        ObjectiveConstant + (Objective?.Evaluate(0, Objective.Count, values) ?? BigInteger.Zero);

    /// <summary>A cost that nothing undercuts, from the objective alone.</summary>
    public BigInteger LeastCost()
    {
        BigInteger least = ObjectiveConstant;
        for (int k = 0; k < (Objective?.Count ?? 0); k++)
        {
            if (Objective!.Coefficient(k) is { Sign: < 0 } coefficient)
                least += coefficient;
        }
        return least;
    }

    public BigInteger Activity(int row, ReadOnlySpan<bool> values) => Terms.Evaluate(RowStart(row), RowEnd(row), values);

    /// <summary>The first row that the values violate, or -1.</summary>
    public int FirstViolatedRow(ReadOnlySpan<bool> values)
    {
        for (int row = 0; row < RowCount; row++)
        {
            int order = Activity(row, values).CompareTo(rightSides[row]);
            if (order < 0 ? senses[row] != RowSense.AtMost : order > 0 && senses[row] != RowSense.AtLeast)
                return row;
        }
        return -1;
    }
}
