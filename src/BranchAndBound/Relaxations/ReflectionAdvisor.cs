using BinaryIlp.BranchAndBound.Work;
using BinaryIlp.Projection.Reflection;

namespace BinaryIlp.BranchAndBound.Relaxations;

/// <summary>
/// The reflection step as a relaxation. A node is never solved for its own sake: it settles as soon as the error in its
/// value is small beside the distance to the cutoff, since further steps could not prune it.
/// </summary>
internal class ReflectionAdvisor(ReflectionBatch batch, ThreadContext context) : IRelaxation
{
    protected const int MostSteps = 120;
    private const int StepsPerRound = 8, FewestSteps = 16;
    private const double ErrorShare = 0.7, LargestResidual = 0.5;

    /// <summary>Costs are whole, so many nodes have a value of exactly the cutoff, which no accuracy could prune.</summary>
    private const double LeastDistance = 0.3;

    private double lastCutoff;

    public ReflectionBatch Batch => batch;

    public int Lanes => batch.Lanes;

    public virtual (Counter Fixings, Counter Prunings)? Counters => (Counter.ReflectFixings, Counter.ReflectPrunings);

    public long SavedBytes => 4L * batch.System.Pattern.Size;

    protected ThreadContext Context => context;

    public static Counter Projections(ReflectionBatch batch) =>
        batch.Cone is null ? Counter.ReflectProjections : Counter.ChubanovProjections;

    public virtual void SetBox(int lane, int column, int value) => batch.SetBox(lane, column, value);

    public void Start(int lane, object? saved)
    {
        if (saved is null)
        {
            batch.Resume(lane);
            return;
        }
        batch.Start(lane, (ReflectionStart)saved);
        context.Count(2L * batch.System.Pattern.Size);
    }

    public object? Save(int lane)
    {
        context.Count(3L * batch.System.Pattern.Size);
        return batch.Save(lane);
    }

    public void Iterate(double cutoff)
    {
        lastCutoff = cutoff;
        batch.Cone?.Cutoff = cutoff;
        batch.Iterate(StepsPerRound);
        context.Spend((StepsPerRound + 1) * batch.StepWork);
    }

    public virtual Advice Advise(int lane, double cutoff)
    {
        context.Statistics[Projections(batch)] += StepsPerRound;
        LaneReport report = batch.Report(lane);
        if (report.Bound > cutoff || report.LooksInfeasible)
            return new(NodeVerdict.Refutes, cutoff, IsRay: report.Bound <= cutoff);
        double error = Math.Abs(report.Estimate - report.Bound);
        double distance = Math.Min(cutoff - report.Bound, 1 + (0.05 * Math.Abs(report.Bound)));
        bool accurate = (error <= ErrorShare * (distance + LeastDistance) || !batch.System.HasObjective)
            && report.Residual <= LargestResidual;
        bool settled = report.Steps >= MostSteps || (report.Steps >= FewestSteps && accurate);
        return new(settled ? NodeVerdict.Settled : NodeVerdict.Undecided, Math.Min(cutoff, report.Value));
    }

    public virtual void ReadPoint(int lane, Span<double> point) => batch.ReadPoint(lane, point);

    public virtual bool ReadMultipliers(int lane, Span<double> multipliers, double wantedBound)
    {
        LaneReport report = batch.Report(lane);
        if (report.Bound + report.LargestReducedCost <= lastCutoff && !report.LooksInfeasible && report.Bound < wantedBound)
            return false;
        batch.ReadMultipliers(lane, multipliers);
        context.Count(2L * multipliers.Length);
        return true;
    }
}
