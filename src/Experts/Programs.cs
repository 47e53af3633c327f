using System.Runtime.CompilerServices;
using BinaryIlp.Algebra;

namespace BinaryIlp.Experts;

/// <summary>
/// The experts' operations on a linear program. Its rows should be scaled so that their largest coefficient is about 1, and
/// its costs and right sides are <see cref="Dense.Padded"/>.
/// </summary>
internal static class Programs
{
    /// <summary>Adds the rows up by their weights, giving one coefficient for each column.</summary>
    public static void Combine(this LinearProgram<float> program, float[] weights, float[] row, Effort effort) =>
        (program.Sliced ??= new(program.Columns, effort)).Multiply(weights, row, effort);

    /// <summary>Each row's left side at a point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Activities(this LinearProgram<float> program, float[] point, Effort effort)
    {
        var activities = new double[program.RowCount];
        long work = program.ColumnCount;
        for (int j = 0; j < program.ColumnCount; j++)
        {
            if (point[j] == 0)
                continue;
            program.Columns.AddTo(activities, j, point[j]);
            work += program.Columns.Length(j);
        }
        effort.Charge(work);
        return activities;
    }

    public static double Violation(this LinearProgram<float> program, int row, double activity) =>
        program.IsEquality[row] ? Math.Abs(program.RightSides[row] - activity) : Math.Max(0, program.RightSides[row] - activity);

    /// <summary>The same rows over some of the columns, the others being 0.</summary>
    public static LinearProgram<float> Over(this LinearProgram<float> program, int[] kept, Effort effort) =>
        new(program.Columns.Select(kept, effort), program.RightSides, program.IsEquality, Dense.Pick(program.Costs, kept),
            byColumns: true, program.Offset);

    /// <summary>
    /// What is left when only <paramref name="free"/> columns may move, <paramref name="ones"/> are 1 and the others 0.
    /// Inequalities that then always hold are dropped; <paramref name="rows"/> lists those that stay.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static LinearProgram<float> Restrict(
        this LinearProgram<float> program, int[] free, ReadOnlySpan<int> ones, Effort effort, out int[] rows)
    {
        double[] given = new double[program.RowCount], least = new double[program.RowCount];
        double paid = program.Offset;
        foreach (int j in ones)
        {
            program.Columns.AddTo(given, j, 1);
            paid += program.Costs[j];
        }
        if (program.Columns is { IsOnes: false, Values: var values })
        {
            foreach (int j in free)
            {
                for (int k = program.Columns.Starts[j]; k < program.Columns.Starts[j + 1]; k++)
                    least[program.Columns.Indices[k]] += Math.Min(0, values[k]);
            }
        }
        var renumber = new int[program.RowCount];
        var kept = new List<int>();
        for (int i = 0; i < program.RowCount; i++)
        {
            bool binds = program.IsEquality[i] || given[i] + least[i] < program.RightSides[i];
            renumber[i] = binds ? kept.Count : -1;
            if (binds)
                kept.Add(i);
        }
        rows = [.. kept];
        float[] needs = Dense.Padded(rows.Length);
        var equalities = new bool[rows.Length];
        for (int k = 0; k < rows.Length; k++)
            (needs[k], equalities[k]) = ((float)(program.RightSides[rows[k]] - given[rows[k]]), program.IsEquality[rows[k]]);
        effort.Charge(program.RowCount + ones.Length);
        SparseMatrix<float> columns = program.Columns.Select(free, effort, renumber, rows.Length);
        return new(columns, needs, equalities, Dense.Pick(program.Costs, free), byColumns: true, paid);
    }
}
