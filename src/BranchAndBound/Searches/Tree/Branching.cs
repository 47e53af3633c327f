using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Reasoning;
using BinaryIlp.BranchAndBound.Relaxations;
using BinaryIlp.BranchAndBound.Stages;
using BinaryIlp.BranchAndBound.Work;
using BinaryIlp.Projection.Reflection;

namespace BinaryIlp.BranchAndBound.Searches.Tree;

/// <summary>One side of a branch. <paramref name="Gain"/> is the expected rise of the value; a probe may have measured it.</summary>
internal readonly record struct Branch(int Literal, double Distance, double Gain, bool WasProbed);

/// <summary>
/// Chooses the fractional variable whose two branches raise the value most, as a product. Pseudo-costs predict the
/// rises; where they are not reliable yet, the branches are probed, all at once in the lanes of a second batch.
/// </summary>
internal sealed class Branching<T>(Stage<T> stage, IRelaxation relaxation, PseudoCosts costs, ThreadContext context)
    where T : struct, IExact<T>
{
    public const double Fractional = 0.02;
    private const int ProbeSteps = 24, MostBatches = 2;

    // Probes may take this share of the tree's work, beyond an allowance of some batches at the start.
    private const double ProbeShare = 0.25, ProbeAllowance = 10;

    private readonly ReflectionBatch? source =
        stage.Uses(Techniques.StrongBranching) && stage.HasObjective ? (relaxation as ReflectionAdvisor)?.Batch : null;
    private readonly List<(Branch Up, Branch Down)> candidates = [];
    private readonly List<double> scores = [];
    private readonly List<int> probed = [];
    private ReflectionBatch? prober;
    private long probeWork;

    /// <summary>
    /// The lane's domain must have a free variable. <paramref name="treeWork"/> is all that the tree has spent, of
    /// which probes get a share.
    /// </summary>
    public (Branch Up, Branch Down) Choose(Lane<T> lane, double[] point, double value, double cutoff, long treeWork)
    {
        Collect(lane.Domain, point);
        if (source is not null && candidates.Count > 1)
        {
            int[] ranking = [];
            for (int batch = 0, next = 0; batch < MostBatches && next < candidates.Count; batch++)
            {
                if (probeWork > (ProbeShare * treeWork) + (ProbeAllowance * ProbeSteps * source.StepWork))
                    break;
                ranking = batch == 0 ? Sorting.Ranking<double>([.. scores]) : ranking;
                probed.Clear();
                for (; next < Math.Min(ranking.Length, 4 * source.Lanes) && 2 * probed.Count < source.Lanes; next++)
                {
                    (Branch up, Branch down) = candidates[ranking[next]];
                    if (!costs.IsReliable(up.Literal) || !costs.IsReliable(down.Literal))
                        probed.Add(ranking[next]);
                }
                if (probed.Count > 0)
                    Probe(source, lane, value, cutoff);
            }
        }
        int best = 0;
        for (int k = 1; k < scores.Count; k++)
            best = scores[k] > scores[best] ? k : best;
        return candidates[best];
    }

    private static double Score(Branch up, Branch down)
    {
        // A side that gains nothing must not hide the other's gain.
        double floor = 1e-6 + (0.01 * (up.Gain + down.Gain));
        return (up.Gain + floor) * (down.Gain + floor);
    }

    /// <summary>The fractional variables of the highest priority, or failing those the free one that is most in doubt.</summary>
    private void Collect(Domain<T> domain, double[] point)
    {
        candidates.Clear();
        scores.Clear();
        int priority = 0, fallback = -1;
        double fallbackDoubt = -1;
        for (int v = 0; v < point.Length; v++)
        {
            if (!domain.IsFree(v) || stage.PriorityRank(v) < priority)
                continue;
            double doubt = Math.Min(point[v], 1 - point[v]);
            if (stage.PriorityRank(v) > priority && (doubt >= Fractional || candidates.Count == 0))
            {
                (priority, fallbackDoubt) = (stage.PriorityRank(v), -1);
                candidates.Clear();
                scores.Clear();
            }
            if (doubt >= Fractional)
            {
                Add(v, point[v]);
            }
            else if (candidates.Count == 0)
            {
                double rank = doubt + (1e-3 * point[v]) + (1e-9 * domain.Occurrences.CountOf(Lit.Positive(v)));
                if (rank > fallbackDoubt)
                    (fallback, fallbackDoubt) = (v, rank);
            }
        }
        if (candidates.Count == 0)
            Add(fallback, point[fallback]);
        context.Count((2L * point.Length) + (20L * candidates.Count));
    }

    private void Add(int variable, double value)
    {
        candidates.Add((Predict(Lit.Positive(variable), 1 - value), Predict(Lit.Negative(variable), value)));
        scores.Add(stage.HasObjective ? Score(candidates[^1].Up, candidates[^1].Down) : value * (1 - value));
    }

    private Branch Predict(int literal, double distance) =>
        new(literal, Math.Max(distance, Fractional), costs.Expected(literal) * distance, false);

    private void Probe(ReflectionBatch batch, Lane<T> lane, double value, double cutoff)
    {
        long before = context.Used;
        prober ??= batch.Sibling();
        prober.StartAllFrom(batch, lane.Index);
        Span<bool> refuted = stackalloc bool[prober.Lanes];
        int mark = lane.Domain.Count;
        for (int k = 0; k < 2 * probed.Count; k++)
        {
            refuted[k] = !lane.Domain.Assume(candidates[probed[k / 2]].Up.Literal ^ (k & 1));
            foreach (int literal in lane.Domain.Assigned[mark..])
                prober.SetBox(k, Lit.Variable(literal), Lit.IsNegated(literal) ? 0 : 1);
            lane.Domain.Undo(mark);
        }
        prober.Iterate(ProbeSteps);
        context.Spend((ProbeSteps + 3) * prober.StepWork);
        context.Statistics[Counter.TreeProbes] += 2 * probed.Count;
        context.Statistics[ReflectionAdvisor.Projections(prober)] += 2 * probed.Count * ProbeSteps;

        double room = Math.Clamp(cutoff - value, 0, 1 + Math.Abs(value));
        for (int k = 0; k < probed.Count; k++)
        {
            (Branch up, Branch down) = candidates[probed[k]];
            candidates[probed[k]] = (up, down) = (Measure(up, 2 * k, refuted[2 * k]), Measure(down, (2 * k) + 1, refuted[(2 * k) + 1]));
            scores[probed[k]] = Score(up, down);
        }
        probeWork += context.Used - before;

        Branch Measure(Branch branch, int index, bool isRefuted)
        {
            LaneReport report = prober.Report(index);
            double gain = report.Value - value;
            gain = isRefuted || report.LooksInfeasible ? room : gain > 0 ? Math.Min(gain, room) : 0;
            costs.Observe(branch.Literal, gain / branch.Distance);
            return branch with { Gain = gain, WasProbed = true };
        }
    }
}
