using BinaryIlp.Projection.Factors;

namespace BinaryIlp.Projection.Reflection;

/// <summary>
/// Solves one linear program by reflection, in slices, and keeps the best multipliers that it met. At doubling intervals,
/// if a factorisation costs less than the steps so far, it rescales: a column whose reduced cost holds it at a bound
/// becomes less mobile, and the slack of a loose row more so.
/// </summary>
internal sealed class ReflectionSolver
{
    public const int StepsPerReview = 8;
    private const int FirstRescaling = 48;
    private const double Firmness = 10, LeastMobility = 0.02, Looseness = 20;

    private readonly Action<long> spend;
    private readonly double[] point;
    private readonly (double Lower, double Upper)[] box;
    private long nextRescaling = FirstRescaling;

    /// <summary>Factors the system. <paramref name="spend"/> is told of all work, and may throw to stop it.</summary>
    public ReflectionSolver(ReflectionSystem system, Action<long> spend)
    {
        this.spend = spend;
        Batch = ReflectionBatch.Create<Double1, double>(system, spend);
        Multipliers = new double[system.Program.RowCount];
        point = new double[system.Program.ColumnCount];
        box = new (double, double)[point.Length];
        box.AsSpan().Fill((0, 1));
    }

    public ReflectionBatch Batch { get; private set; }

    public long Steps { get; private set; }

    public int Factorisations { get; private set; } = 1;

    public LaneReport Last => Batch.Report(0);

    public double BestBound { get; private set; } = double.NegativeInfinity;

    /// <summary>The multipliers of <see cref="BestBound"/>, or the ray of a program that looks infeasible.</summary>
    public double[] Multipliers { get; }

    public ReadOnlySpan<double> Point
    {
        get
        {
            Batch.ReadPoint(0, point);
            return point;
        }
    }

    /// <summary>A solver for the same columns under other rows, which goes on from this one's point, with the given multipliers.</summary>
    public ReflectionSolver ContinueWith(ReflectionSystem system, ReadOnlySpan<double> multipliers)
    {
        var next = new ReflectionSolver(Rescaled(system, multipliers), spend);
        for (int j = 0; j < box.Length; j++)
            next.SetRange(j, box[j].Lower, box[j].Upper);
        next.Start(point, multipliers, Batch.StepSize(0));
        return next;
    }

    /// <summary>Fixes a column at 0 or 1, or frees it with −1.</summary>
    public void Fix(int column, int value) => SetRange(column, Math.Max(value, 0), value == 0 ? 0 : 1);

    public void SetRange(int column, double lower, double upper)
    {
        box[column] = (lower, upper);
        Batch.SetRange(0, column, lower, upper);
    }

    /// <summary>Starts from another method's point and multipliers.</summary>
    public void Start(ReadOnlySpan<double> from, ReadOnlySpan<double> multipliers, double? stepSize = null) =>
        Batch.Start(0, from, multipliers, stepSize ?? Batch.System.FirstStepSize);

    /// <summary>
    /// Takes at most about this many steps. Returns true if it stopped sooner, because the program looks infeasible or
    /// the bound and the point agree to the relative <paramref name="tolerance"/>.
    /// </summary>
    public bool Solve(int steps, double tolerance)
    {
        for (int done = 0; done < steps; done += StepsPerReview)
        {
            if (Steps >= nextRescaling && Batch.System.HasObjective && Batch.System.Pattern.FactorWork < Steps * Batch.StepWork)
            {
                Batch = ContinueWith(Batch.System, Multipliers).Batch;
                (nextRescaling, Factorisations) = (2 * Steps, Factorisations + 1);
            }
            Batch.Iterate(StepsPerReview);
            Steps += StepsPerReview;
            LaneReport report = Last;
            if (report.Bound > BestBound || report.LooksInfeasible)
            {
                BestBound = Math.Max(BestBound, report.Bound);
                Batch.ReadMultipliers(0, Multipliers);
            }
            spend((StepsPerReview + 1) * Batch.StepWork);
            bool close = Math.Abs(report.Estimate - BestBound) <= tolerance * Math.Max(1, Math.Abs(BestBound));
            if (report.LooksInfeasible || (close && report.Residual <= Math.Sqrt(tolerance)))
                return true;
        }
        return false;
    }

    private ReflectionSystem Rescaled(ReflectionSystem system, ReadOnlySpan<double> multipliers)
    {
        ReadOnlySpan<double> at = Point;
        double[] mobility = new double[system.Pattern.Size], scaled = new double[multipliers.Length];
        for (int i = 0; i < scaled.Length; i++)
        {
            scaled[i] = multipliers[i] / system.RowScale[i];
            mobility[at.Length + i] = 1 + (Looseness * Math.Clamp(system.Rows.Dot(i, at) - system.RightSide[i], 0, 2));
        }

        // σ times a reduced cost is how far beyond its bound the column's state lies.
        double depthPerCost = Batch.StepSize(0) / system.CostScale;
        for (int j = 0; j < at.Length; j++)
        {
            double depth = depthPerCost * Math.Abs(system.Program.Costs[j] - system.Columns.Dot(j, scaled));
            mobility[j] = box[j].Lower == box[j].Upper ? LeastMobility : Math.Max(LeastMobility, 1 / (1 + (Firmness * depth)));
        }
        spend(3L * system.Rows.Entries);
        return system.Rescaled(mobility, spend);
    }
}
