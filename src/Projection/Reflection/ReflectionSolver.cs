namespace BinaryIlp.Projection;

/// <summary>Solves one linear program by reflection, in slices, and keeps the best multipliers that it met.</summary>
internal sealed class ReflectionSolver
{
    private const int StepsPerReview = 8;

    private readonly Action<long> spend;
    private readonly double[] point;

    /// <summary>Factors the system. <paramref name="spend"/> is told of all work, and may throw to stop it.</summary>
    public ReflectionSolver(ReflectionSystem system, Action<long> spend)
    {
        this.spend = spend;
        Batch = ReflectionBatch.Create<Double1, double>(system, spend);
        Multipliers = new double[system.Program.RowCount];
        point = new double[system.Program.ColumnCount];
    }

    public ReflectionBatch Batch { get; }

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
            Batch.Iterate(StepsPerReview);
            spend((StepsPerReview + 1) * Batch.StepWork);
            LaneReport report = Last;
            if (report.Bound > BestBound || report.LooksInfeasible)
            {
                BestBound = Math.Max(BestBound, report.Bound);
                Batch.ReadMultipliers(0, Multipliers);
            }
            bool close = Math.Abs(report.Estimate - BestBound) <= tolerance * Math.Max(1, Math.Abs(BestBound));
            if (report.LooksInfeasible || (close && report.Residual <= Math.Sqrt(tolerance)))
                return true;
        }
        return false;
    }
}
