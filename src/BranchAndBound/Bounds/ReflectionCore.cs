using BinaryIlp.Algebra;
using BinaryIlp.Experts;
using BinaryIlp.Projection.Reflection;

namespace BinaryIlp.BranchAndBound.Bounds;

/// <summary>The reflection step as the solver of a working set.</summary>
internal sealed class ReflectionCore : ICoreSolver
{
    private readonly ReflectionSolver solver;
    private readonly bool[] isEquality;
    private readonly double[] multipliers;

    public ReflectionCore(ReflectionSystem system, float[] point, float[] start, Effort effort)
    {
        (solver, isEquality) = (new(system, effort.Charge), system.Program.IsEquality);
        (Point, Multipliers) = ([.. point], [.. start]);
        multipliers = Widen(start, isEquality.Length);
        solver.Start(Widen(point, system.Program.ColumnCount), multipliers);
    }

    public string Name => "reflect";

    public float[] Point { get; }

    public float[] Multipliers { get; }

    /// <summary>The symbolic analysis. Null if the factor would have more entries than the limit.</summary>
    public static ReflectionSystem? Analyse(LinearProgram<float> program, long entryLimit, Effort effort)
    {
        if (program.Columns.Entries > entryLimit)
            return null;
        SparseMatrix<float> rows = program.Columns.Transpose(effort);
        var values = new double[rows.Entries];
        for (int k = 0; k < values.Length; k++)
            values[k] = rows.Value(k);
        var widened = new LinearProgram<double>(
            new(program.ColumnCount, rows.Starts, rows.Indices, values), Widen(program.RightSides, program.RowCount),
            program.IsEquality, Widen(program.Costs, program.ColumnCount));
        return ReflectionSystem.Analyse(widened, entryLimit, effort.Charge);
    }

    public void Run(int steps)
    {
        solver.Solve(steps, tolerance: 0);
        solver.Batch.ReadMultipliers(0, multipliers);
        for (int i = 0; i < multipliers.Length; i++)
            Multipliers[i] = Narrow(multipliers[i], isEquality[i] ? -1e20 : 0, 1e20);
        ReadOnlySpan<double> point = solver.Point;
        for (int j = 0; j < point.Length; j++)
            Point[j] = Narrow(point[j], 0, 1);
    }

    private static float Narrow(double value, double least, double most) =>
        double.IsNaN(value) ? 0 : ScaledRows.Narrow(Math.Clamp(value, least, most));

    private static double[] Widen(float[] vector, int count) => Array.ConvertAll(vector[..count], value => (double)value);
}
