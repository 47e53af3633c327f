using BinaryIlp.BranchAndBound.Work;
using BinaryIlp.Projection.Chubanov;
using BinaryIlp.Projection.Reflection;

namespace BinaryIlp.BranchAndBound.Relaxations;

/// <summary>
/// Chubanov's basic procedure as a relaxation. The lanes reflect on the cone, and a child goes on from its parent's state. A lane
/// that has stalled hands its multipliers to Chubanov's own step, which ends within a known number of steps but has to factor
/// for itself. Branching is always a way out, so that step gets only a share of the work.
/// </summary>
internal sealed class ChubanovAdvisor : ReflectionAdvisor
{
    private const int OwnSteps = 64;
    private const double OwnShare = 0.05;

    /// <summary>Beside the other multipliers, a smaller one on the cutoff is noise.</summary>
    private const double LeastCutoffShare = 1e-2;

    private readonly BasicProcedure procedure;
    private readonly sbyte[][] boxes;
    private readonly double[] inherited;
    private long laneWork, ownWork;

    // What Chubanov's own step found for the lane that was last advised.
    private Finding finding;
    private bool isRay;

    public ChubanovAdvisor(ReflectionBatch batch, double[] grains, ThreadContext context)
        : base(batch, context)
    {
        context.Spend(10L * batch.System.Rows.Entries);
        procedure = new(new(batch.System, grains, context.Spend), context.Spend);
        boxes = [.. Enumerable.Range(0, batch.Lanes).Select(_ => Array.ConvertAll(batch.System.Program.Costs, _ => (sbyte)-1))];
        inherited = new double[batch.System.Program.RowCount];
    }

    public override (Counter Fixings, Counter Prunings)? Counters => (Counter.ChubanovFixings, Counter.ChubanovPrunings);

    public override void SetBox(int lane, int column, int value)
    {
        boxes[lane][column] = (sbyte)value;
        base.SetBox(lane, column, value);
    }

    public override Advice Advise(int lane, double cutoff)
    {
        Advice advice = base.Advise(lane, cutoff);
        (finding, laneWork) = (Finding.Nothing, laneWork + Batch.StepWork);
        bool stalled = advice.Verdict == NodeVerdict.Settled && Batch.Report(lane).Steps >= MostSteps;
        return stalled && ownWork <= OwnShare * laneWork ? TakeOver(lane, cutoff, advice.Value) : advice;
    }

    /// <summary>Runs Chubanov's own step on a lane's node.</summary>
    public Advice TakeOver(int lane, double cutoff, double value)
    {
        HomogeneousSystem system = procedure.System;
        (long work, long projections, long factorisations) = (Context.Used, system.Projections, system.Factorisations);
        Batch.ReadMultipliers(lane, inherited);
        procedure.Start(boxes[lane], cutoff, inherited);
        finding = procedure.Run(OwnSteps);
        ownWork += Context.Used - work;
        Context.Statistics[Counter.ChubanovProjections] += system.Projections - projections;
        Context.Statistics[Counter.ChubanovFactorisations] += system.Factorisations - factorisations;
        if (finding is Finding.Nothing or Finding.PositivePoint)
            return new(NodeVerdict.Settled, value);
        Batch.Resume(lane);
        isRay = !(procedure.Combination.Multipliers[^1] > LeastCutoffShare * procedure.Combination.Margin);
        return new(finding == Finding.Refutation ? NodeVerdict.Refutes : NodeVerdict.Fixes, value, isRay);
    }

    /// <summary>A positive point is merely under the cutoff, so where there are costs the lane's is the better guide.</summary>
    public override void ReadPoint(int lane, Span<double> point)
    {
        if (finding == Finding.PositivePoint && !Batch.System.HasObjective)
            procedure.ReadPoint(point);
        else
            base.ReadPoint(lane, point);
    }

    public override bool ReadMultipliers(int lane, Span<double> multipliers, double wantedBound)
    {
        if (finding is Finding.Nothing or Finding.PositivePoint)
            return base.ReadMultipliers(lane, multipliers, wantedBound);
        (double[] found, double[] scale) = (procedure.Combination.Multipliers, procedure.System.RowScale);
        for (int i = 0; i < multipliers.Length; i++)
            multipliers[i] = found[i] * scale[i] / (isRay ? 1 : found[^1] * scale[^1]);
        return true;
    }
}
