using BinaryIlp.Algebra;
using BinaryIlp.Experts.Learning;

namespace BinaryIlp.Experts;

/// <summary>
/// The experts' method for the nodes of a tree: built once from the rows, then solved within one box after another.
/// Its results are advice, in the caller's own units, and stand until the next call.
/// </summary>
internal sealed class ExpertsRelaxation
{
    private readonly LinearProgram<float> program;
    private readonly double[] rowScales;
    private readonly double costScale;
    private readonly Func<bool>? stop;

    public ExpertsRelaxation(LinearProgram<double> given, Func<bool>? stop = null)
    {
        (int[] rowStarts, double[] values, double[] costs) = (given.Rows.Starts, given.Rows.Values, given.Costs);
        (int rows, int columnCount) = (given.RowCount, given.ColumnCount);
        float[] scaled = new float[given.Rows.Entries], needs = Dense.Padded(rows), prices = Dense.Padded(columnCount);
        rowScales = new double[rows];
        for (int i = 0; i < rows; i++)
        {
            rowScales[i] = Largest(values.AsSpan(rowStarts[i]..rowStarts[i + 1]));
            needs[i] = (float)Math.Clamp(given.RightSides[i] / rowScales[i], -1e10, 1e10);
            for (int k = rowStarts[i]; k < rowStarts[i + 1]; k++)
                scaled[k] = (float)(values[k] / rowScales[i]);
        }
        costScale = Largest(costs);
        for (int j = 0; j < costs.Length; j++)
            prices[j] = (float)(costs[j] / costScale);
        var byRow = new SparseMatrix<float>(columnCount, rowStarts, given.Rows.Indices, scaled.ContainsAnyExcept(1f) ? scaled : []);
        program = new(byRow.Transpose(new()), needs, given.IsEquality, prices, byColumns: true);
        (Multipliers, Point, this.stop) = (new double[rows], new double[columnCount], stop);
    }

    /// <summary>Lagrange multipliers for the objective, not negative on inequalities; or a ray, if <see cref="IsRay"/>.</summary>
    public double[] Multipliers { get; }

    /// <summary>
    /// The rows, added up by <see cref="Multipliers"/> without the objective, seem to have no point in the box.
    /// </summary>
    public bool IsRay => double.IsPositiveInfinity(Bound);

    /// <summary>The multipliers' bound on the cost, fixed columns included. Infinite for a ray.</summary>
    public double Bound { get; private set; }

    /// <summary>The average of the points played, over all columns.</summary>
    public double[] Point { get; }

    /// <summary>The steps that the last call took.</summary>
    public long Steps { get; private set; }

    /// <summary>Takes up to <paramref name="steps"/> steps, and returns the work spent.</summary>
    /// <param name="box">For each column 0 or 1, or a negative number if it is free.</param>
    /// <param name="start">Multipliers to start from, which may be <see cref="Multipliers"/>; empty for a cold start.</param>
    /// <param name="steps">The most steps to take.</param>
    /// <param name="cutoff">Stops once the bound exceeds this.</param>
    public long Solve(ReadOnlySpan<sbyte> box, ReadOnlySpan<double> start, int steps, double cutoff = double.PositiveInfinity)
    {
        var effort = new Effort();
        List<int> free = [], ones = [];
        for (int j = 0; j < Point.Length; j++)
        {
            Point[j] = Math.Max(0, (int)box[j]);
            if (box[j] != 0)
                (box[j] < 0 ? free : ones).Add(j);
        }
        LinearProgram<float> node = program.Restrict([.. free], [.. ones], effort, out int[] rows);
        var best = new SurrogateBound(node, effort);
        ILearner? learner = null;
        if (!start.IsEmpty)
        {
            float[] warm = Dense.Padded(rows.Length);
            for (int k = 0; k < rows.Length; k++)
            {
                double scaled = start[rows[k]] * rowScales[rows[k]] / costScale;
                warm[k] = double.IsNaN(scaled) ? 0 : (float)Math.Clamp(scaled, node.IsEquality[k] ? -1e20 : 0, 1e20);
            }
            best.Try(warm);
            learner = ExpertsMethod.WarmLearner(node, warm);
        }
        var method = new ExpertsMethod(node, best, effort, learner);
        while (method.Steps < steps && !best.IsRay && best.Value * costScale <= cutoff && stop?.Invoke() != true)
        {
            method.Step();
            if (method.Steps % 8 == 0)
                method.TryMeanWeights();
        }
        (Bound, Steps) = (best.Value * costScale, method.Steps);
        Array.Clear(Multipliers);
        for (int k = 0; k < rows.Length; k++)
            Multipliers[rows[k]] = best.Multipliers[k] * costScale / rowScales[rows[k]];
        float[] point = method.Point();
        for (int k = 0; k < free.Count; k++)
            Point[free[k]] = point[k];
        return effort.Work + Point.Length + Multipliers.Length;
    }

    private static double Largest(ReadOnlySpan<double> values)
    {
        double largest = 0;
        foreach (double value in values)
            largest = Math.Max(largest, Math.Abs(value));
        return largest > 0 ? largest : 1;
    }
}
