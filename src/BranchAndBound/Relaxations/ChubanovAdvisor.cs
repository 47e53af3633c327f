using BinaryIlp.Algebra;
using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Work;
using BinaryIlp.Projection.Chubanov;

namespace BinaryIlp.BranchAndBound.Relaxations;

/// <summary>
/// Chubanov's method as a relaxation. The basic procedure runs until its multipliers fix a variable; the tree confirms
/// that in integers and propagates it, and the procedure goes on in the smaller box with the same dual vector.
/// </summary>
internal sealed class ChubanovAdvisor(BasicProcedure procedure, LinearProgram<double> program, ThreadContext context) : IRelaxation
{
    private const int StepsPerRound = 16, MostIdleRounds = 16, TrialCutoffs = 2;
    private const int BytesPerFactorEntry = 32;

    /// <summary>Beside the other multipliers, a smaller one on the cutoff is noise.</summary>
    private const double LeastCutoffShare = 1e-2;

    private readonly CutoffBisection bisection = new(procedure, program.Costs);
    private readonly double[] multipliers = new double[program.RowCount];
    private Advice advice;
    private bool hasMultipliers;
    private int idleRounds;

    public int Lanes => 1;

    public (Counter Fixings, Counter Prunings)? Counters => (Counter.ChubanovFixings, Counter.ChubanovPrunings);

    /// <summary>Allows for a few witnesses of the node's own.</summary>
    public long SavedBytes => (16L * procedure.System.Dimension) + (40L * procedure.System.RowCount) + program.ColumnCount;

    /// <summary>Returns null if the factor would not fit in memory.</summary>
    public static IRelaxation? Create<T>(SolveRequest request, RelaxedRows<T> rows, ThreadContext context)
        where T : struct, IExact<T>
    {
        var grain = new double[rows.Rows.Count + 1];
        for (int i = 0; i < rows.Rows.Count; i++)
            grain[i] = T.Ratio(1, ExactMath.Max<T>(rows.Rows[i].Largest, 1));
        grain[^1] = rows.ToFloat(1);
        context.Spend(15L * rows.Program.Rows.Entries);
        var system = new HomogeneousSystem(rows.Program, grain);
        long limit = request.MemoryLimit / (2 * BytesPerFactorEntry);
        return NullSpaceProjector.Analyse(system, limit, context.Spend) is { } projector
            ? new ChubanovAdvisor(new(system, projector, context.Spend), rows.Program, context)
            : null;
    }

    public void SetBox(int lane, int column, int value) => procedure.SetBox(column, value);

    public void Start(int lane, object? saved)
    {
        idleRounds = 0;
        if (saved is not null)
            procedure.Start((ChubanovStart)saved);
        procedure.FadeScales();
    }

    public object? Save(int lane)
    {
        context.Count(SavedBytes / 4);
        return procedure.Save();
    }

    public void Iterate(double cutoff)
    {
        (long projections, long factorisations) = (procedure.Projector.Projections, procedure.Projector.Factorisations);
        procedure.SetCutoff(cutoff);
        Finding finding = procedure.Run(StepsPerRound);
        idleRounds = finding == Finding.Nothing ? idleRounds + 1 : 0;
        NodeVerdict verdict = finding switch
        {
            Finding.Refutation => NodeVerdict.Refutes,
            Finding.Zero or Finding.BelowOne => NodeVerdict.Fixes,
            Finding.Nothing when idleRounds < MostIdleRounds => NodeVerdict.Undecided,
            _ => NodeVerdict.Settled,
        };
        advice = new(verdict, 0);
        if (verdict != NodeVerdict.Undecided)
        {
            // Taken first, because the trials overwrite them with ones that suit their own boxes and cutoffs.
            bool isRay = TakeMultipliers();
            bisection.Run(cutoff, verdict == NodeVerdict.Settled ? TrialCutoffs : 0);
            context.Count(8L * program.ColumnCount);
            advice = new(verdict, Math.Min((bisection.Lower + bisection.Upper) / 2, cutoff), isRay);
        }
        context.Statistics[Counter.ChubanovProjections] += procedure.Projector.Projections - projections;
        context.Statistics[Counter.ChubanovFactorisations] += procedure.Projector.Factorisations - factorisations;
    }

    public Advice Advise(int lane, double cutoff) => advice;

    public void ReadPoint(int lane, Span<double> point) => bisection.Point.CopyTo(point);

    public bool ReadMultipliers(int lane, Span<double> multipliers)
    {
        this.multipliers.CopyTo(multipliers);
        return hasMultipliers;
    }

    /// <summary>Scales the multipliers so that the cutoff's is 1. Returns true if that has none, and they are a ray.</summary>
    private bool TakeMultipliers()
    {
        RowCombination sum = procedure.Combination;
        bool isRay = !(sum.Multipliers[^1] > LeastCutoffShare * sum.Margin);
        double scale = isRay ? 1 : procedure.System.CostScale / sum.Multipliers[^1];
        for (int i = 0; i < multipliers.Length; i++)
            multipliers[i] = scale * sum.Multipliers[i];
        hasMultipliers = !isRay || sum.Decides;
        return isRay;
    }
}
