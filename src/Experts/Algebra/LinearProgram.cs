using System.Runtime.CompilerServices;

namespace BinaryIlp.Experts;

/// <summary>
/// Minimise <c>Offset + c·x</c> over <c>0 ≤ x ≤ 1</c>, subject to rows <c>a·x ≥ b</c> or <c>a·x = b</c>. Rows should be
/// scaled so that their largest coefficient is about 1. Costs and right sides are <see cref="Dense.Padded"/>.
/// </summary>
internal sealed class LinearProgram(SparseLines columns, float[] costs, float[] rightSides, bool[] isEquality, double offset = 0)
{
    private SlicedMatrix? sliced;

    public SparseLines Columns => columns;

    public float[] Costs => costs;

    public float[] RightSides => rightSides;

    public bool[] IsEquality => isEquality;

    public double Offset => offset;

    public int RowCount => columns.Width;

    public int ColumnCount => columns.Count;

    public SlicedMatrix Sliced(Effort effort) => sliced ??= new(columns, effort);

    /// <summary>Adds the rows up by their weights, giving one coefficient for each column.</summary>
    public void Combine(float[] weights, float[] row, Effort effort) => Sliced(effort).Multiply(weights, row, effort);

    /// <summary>Each row's left side at a point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Activities(float[] point, Effort effort)
    {
        var activities = new double[RowCount];
        long work = ColumnCount;
        for (int j = 0; j < ColumnCount; j++)
        {
            if (point[j] == 0)
                continue;
            columns.AddTo(activities, j, point[j]);
            work += columns.Length(j);
        }
        effort.Charge(work);
        return activities;
    }

    public double Violation(int row, double activity) =>
        isEquality[row] ? Math.Abs(rightSides[row] - activity) : Math.Max(0, rightSides[row] - activity);

    /// <summary>The same rows over some of the columns, the others being 0.</summary>
    public LinearProgram Over(int[] kept, Effort effort) =>
        new(columns.Select(kept, effort), Dense.Pick(costs, kept), rightSides, isEquality, offset);

    /// <summary>
    /// What is left when only <paramref name="free"/> columns may move, <paramref name="ones"/> are 1 and the others 0.
    /// Inequalities that then always hold are dropped; <paramref name="rows"/> lists those that stay.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LinearProgram Restrict(int[] free, ReadOnlySpan<int> ones, Effort effort, out int[] rows)
    {
        double[] given = new double[RowCount], least = new double[RowCount];
        double paid = offset;
        foreach (int j in ones)
        {
            columns.AddTo(given, j, 1);
            paid += costs[j];
        }
        if (columns.Values is { } values)
        {
            foreach (int j in free)
            {
                for (int k = columns.Starts[j]; k < columns.Starts[j + 1]; k++)
                    least[columns.Indices[k]] += Math.Min(0, values[k]);
            }
        }
        var renumber = new int[RowCount];
        var kept = new List<int>();
        for (int i = 0; i < RowCount; i++)
        {
            bool binds = isEquality[i] || given[i] + least[i] < rightSides[i];
            renumber[i] = binds ? kept.Count : -1;
            if (binds)
                kept.Add(i);
        }
        rows = [.. kept];
        float[] needs = Dense.Padded(rows.Length);
        var equalities = new bool[rows.Length];
        for (int k = 0; k < rows.Length; k++)
            (needs[k], equalities[k]) = ((float)(rightSides[rows[k]] - given[rows[k]]), isEquality[rows[k]]);
        effort.Charge(RowCount + ones.Length);
        return new(columns.Select(free, effort, renumber, rows.Length), Dense.Pick(costs, free), needs, equalities, paid);
    }
}
