using BinaryIlp.Algebra;
using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Reasoning;
using BinaryIlp.BranchAndBound.Relaxations;
using BinaryIlp.BranchAndBound.Scheduling;
using BinaryIlp.BranchAndBound.Stages;
using BinaryIlp.Projection.Reflection;

namespace BinaryIlp.BranchAndBound.Searches.Dives;

/// <summary>
/// Dives in lanes, steered by a binary search on the objective value. Each lane takes a trial cutoff between the bound
/// and the best solution, fixes what the root's reduced costs would fix under it, and then alternates a few steps of the
/// relaxation with rounding up. A lane's fixings live in its own domain and end with its dive, so they cannot leak.
/// </summary>
internal sealed class DiveSearch<T>(SearchSetup<T> setup) : Search<T>(setup, "dive", SearchKind.FindsSolutions)
    where T : struct, IExact<T>
{
    private const int StepsPerFixing = 16, Pace = 12;

    private readonly SplitMix random = SplitMix.Scrambled(setup.Stage.Request.Seed + 17);
    private Dive[] dives = [];
    private SolvedRoot<T> root = null!;
    private ReflectionBatch batch = null!;
    private double[] point = [];

    // Trial cutoffs below this share of the way from the bound to the cutoff have kept failing.
    private double lowShare;
    private int endedCount;

    public override bool IsReady => Stage.Root?.Batch is not null;

    public static void AddTo(SearchSetup<T> setup)
    {
        if (setup.Stage.Uses(Techniques.Dives))
            setup.Schedule.Add(new DiveSearch<T>(setup));
    }

    public override double Share(Standing<T> standing) => 2 * standing.Freshness(0.05);

    public override void Run(long until)
    {
        if (dives.Length == 0 || (!ReferenceEquals(root, Stage.Root) && endedCount >= dives.Length))
        {
            (root, batch, point) = (Stage.Root!, Stage.Root!.Batch!.Sibling(), new double[Stage.Instance.VariableCount]);
            endedCount = -batch.Lanes;
            dives = [.. Enumerable.Range(0, batch.Lanes).Select(lane => new Dive(lane, new(Stage.Occurrences, Context)))];
        }
        double cutoff = root.Rows.ToFloat(Stage.Cutoff);
        do
        {
            foreach (Dive dive in dives)
                dive.IsAlive = dive.IsAlive || Begin(dive, cutoff);
            batch.Iterate(StepsPerFixing);
            Context.Spend((StepsPerFixing + 1) * batch.StepWork);
            Context.Statistics[Counter.ReflectProjections] += StepsPerFixing * dives.Length;
            foreach (Dive dive in dives)
            {
                if (dive.IsAlive && !(dive.IsAlive = Descend(dive, cutoff)))
                    lowShare = Solution is null ? Math.Max(lowShare, dive.Share / 2) : lowShare / 2;
            }
        }
        while (Solution is null && Context.Used < until);
    }

    private bool Begin(Dive dive, double cutoff)
    {
        Context.Statistics[Counter.HeuristicDives]++;
        endedCount++;
        Domain<T> domain = dive.Domain;
        foreach (int literal in domain.Assigned[dive.RootMark..])
            batch.SetBox(dive.Lane, Lit.Variable(literal), -1);
        domain.Undo(dive.Mirrored = dive.RootMark);
        int unitsTaken = dive.UnitsTaken;
        bool alive = Stage.Refresh(domain, ref unitsTaken);
        (dive.RootMark, dive.UnitsTaken, dive.Rounds) = (domain.Count, unitsTaken, 0);

        // The lanes bisect the interval side by side: the whole, a half, a quarter, and so on.
        RootAdvice advice = Stage.Advice!;
        dive.Share = lowShare + Math.ScaleB(1 - lowShare, -dive.Lane / 2);
        double room = dive.Share * Math.Min(cutoff - advice.Bound, 1 + Math.Abs(advice.Bound));
        for (int v = 0; v < point.Length && alive && dive.Lane > 0; v++)
        {
            if (Math.Abs(advice.ReducedCost[v]) > room)
                alive = Rounding.Prefer(domain, Lit.Of(v, advice.ReducedCost[v] < 0));
        }
        batch.Start(dive.Lane, (ReflectionStart?)root.Start);
        Context.Count(6L * point.Length);
        Mirror(dive);
        return alive;
    }

    /// <summary>Returns false once the dive is over.</summary>
    private bool Descend(Dive dive, double cutoff)
    {
        LaneReport report = batch.Report(dive.Lane);
        if (report.Bound > cutoff || report.LooksInfeasible)
            return false;
        if (report.Residual > 0.3 && report.Steps < 4 * StepsPerFixing)
            return true;
        Domain<T> domain = dive.Domain;
        batch.ReadPoint(dive.Lane, point);
        List<int> fractional = [];
        List<double> appeal = [];
        for (int v = 0; v < point.Length; v++)
        {
            if (!domain.IsFree(v) || point[v] is not (> 0.05 and < 0.98))
                continue;
            fractional.Add(v);
            double guidance = dive.Lane % 4 == 3 && Stage.Incumbent?[v] == true ? 0.3 : 0;
            appeal.Add(point[v] + guidance + (0.3 * random.Fraction() * (dive.Lane % 3)));
        }
        Context.Count((3L * point.Length) + (40L * fractional.Count));
        if (fractional.Count == 0 || ++dive.Rounds % 4 == 0)
        {
            if (Rounding.Complete(domain, point, Context) is { } values)
                Offer(values);
            if (fractional.Count == 0)
                return false;
        }

        bool alive = true;
        foreach (int rank in Sorting.Ranking<double>([.. appeal]).AsSpan(0, 1 + (fractional.Count / (Pace << (dive.Lane % 3)))))
            alive = alive && Rounding.Prefer(domain, Lit.Positive(fractional[rank]));
        Mirror(dive);
        batch.Resume(dive.Lane);
        return alive;
    }

    private void Mirror(Dive dive)
    {
        foreach (int literal in dive.Domain.Assigned[dive.Mirrored..])
            batch.SetBox(dive.Lane, Lit.Variable(literal), Lit.IsNegated(literal) ? 0 : 1);
        Context.Count(6L * (dive.Domain.Count - dive.Mirrored));
        dive.Mirrored = dive.Domain.Count;
    }

    private sealed class Dive(int lane, Domain<T> domain)
    {
        public int Lane { get; } = lane;

        public Domain<T> Domain { get; } = domain;

        public bool IsAlive { get; set; }

        /// <summary>Where the trial cutoff lies between the bound and the real one.</summary>
        public double Share { get; set; }

        public int RootMark { get; set; }

        public int UnitsTaken { get; set; }

        public int Mirrored { get; set; }

        public int Rounds { get; set; }
    }
}
