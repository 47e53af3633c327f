using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Proof;
using BinaryIlp.BranchAndBound.Reasoning;
using BinaryIlp.BranchAndBound.Work;
using BinaryIlp.Projection.Reflection;

namespace BinaryIlp.BranchAndBound.Relaxations;

/// <summary>
/// The basic procedure, aimed. Each lane asks "can this literal be true under the cutoff?", on the cone where it is. A refutation
/// is a surrogate row that forbids the literal, although the node's own multipliers do not: Chubanov's outcome, "below one in
/// every fractional solution". The literals come in falling order of reduced cost, until too few are refuted. A group of k shares
/// a lane, with each at 1/k or more: that row forbids them on average, so at least one, and usually most.
/// </summary>
internal sealed class Questions<T>(RelaxedRows<T> rows, ReflectionBatch batch, ThreadContext context, ProofWriter? proof)
    where T : struct, IExact<T>
{
    private const int StepsPerRound = 8, FewestSteps = 16, MostSteps = 48, LargestGroup = 16;

    /// <summary>The questions end when less than this share of the last sixteen or so have fixed their literal.</summary>
    private const double LeastSuccess = 0.2;
    private const double LargestResidual = 0.5;

    private readonly Surrogate<T> surrogate = new(rows, context, proof);
    private readonly double[] multipliers = new double[rows.Rows.Count];

    // For each lane: the literals in question, and those together with what propagation made of them.
    private readonly List<int>[] asked = [.. Enumerable.Range(0, batch.Lanes).Select(_ => new List<int>())];
    private readonly int[][] assumed = new int[batch.Lanes][];
    private readonly Stack<int> waiting = [];
    private SolvedNode<T> node = null!;
    private double groupSize, successRate;
    private int mirrored;

    /// <summary>No solution of the node is under the cutoff. In the proof, unit propagation shows it.</summary>
    public bool Refuted { get; private set; }

    /// <summary>The literals that the answers have made true in the node's domain, without their consequences.</summary>
    public List<int> Fixings { get; } = [];

    /// <summary>The rows of the proof that hold those.</summary>
    public List<long> ProofRows { get; } = [];

    public void Begin(SolvedNode<T> solved)
    {
        (node, groupSize, successRate, mirrored, Refuted) = (solved, 1, 1, 0, false);
        Fixings.Clear();
        ProofRows.Clear();
        waiting.Clear();
        var freedom = new double[node.Point.Length];
        for (int v = 0; v < freedom.Length; v++)
            freedom[v] = (1e-3 * Math.Min(node.Point[v], 1 - node.Point[v])) - Math.Abs(node.ReducedCost[v]);
        foreach (int v in Sorting.Ranking<double>(freedom))
            waiting.Push(Lit.Of(v, node.Point[v] < 0.5));
        for (int lane = 0; lane < asked.Length; lane++)
        {
            asked[lane].Clear();
            assumed[lane] = [];
            for (int v = 0; v < freedom.Length; v++)
                batch.SetBox(lane, v, -1);
        }
        context.Spend((30L + asked.Length) * freedom.Length);
    }

    /// <summary>Takes a few steps in every lane. Returns false once there is nothing left to ask.</summary>
    public bool Advance(Row<T> cutoffRow)
    {
        bool busy = false;
        for (int lane = 0; lane < asked.Length; lane++)
            busy |= asked[lane].Count > 0 || Ask(lane);
        if (!busy || Refuted)
            return false;
        double cutoff = rows.ToFloat(cutoffRow.Total - cutoffRow.Degree);
        batch.Cone!.Cutoff = cutoff;
        batch.Iterate(StepsPerRound);
        context.Spend((StepsPerRound + 1) * batch.StepWork);
        for (int lane = 0; lane < asked.Length && !Refuted; lane++)
        {
            if (asked[lane].Count > 0)
                Listen(lane, cutoffRow, cutoff);
        }
        return !Refuted;
    }

    /// <summary>Puts the next question to an idle lane, if there is one.</summary>
    private bool Ask(int lane)
    {
        (Domain<T> domain, List<int> group) = (node.Domain, asked[lane]);
        foreach (int literal in assumed[lane])
            SetBox(lane, literal >> 1);
        assumed[lane] = [];
        while (group.Count == 0 && waiting.Count > 0 && successRate > LeastSuccess && !Refuted)
        {
            while (group.Count < (int)groupSize && waiting.TryPop(out int next))
            {
                if (domain.IsFree(next >> 1))
                    group.Add(next);
            }
            int mark = domain.Count;
            bool holds = group is not [int alone] || domain.Assume(alone);
            assumed[lane] = !holds ? [] : group.Count == 1 ? [.. domain.Assigned[mark..]] : [.. group];
            domain.Undo(mark);
            if (holds)
                continue;
            Fix([group[0] ^ 1]);
            group.Clear();
        }
        if (group.Count == 0)
            return false;
        Mirror();
        double least = 1.0 / group.Count;
        foreach (int literal in assumed[lane])
            batch.SetRange(lane, literal >> 1, Lit.IsNegated(literal) ? 0 : least, Lit.IsNegated(literal) ? 1 - least : 1);
        batch.Start(lane, node.Start);
        context.Count((2L * batch.System.Pattern.Size) + (6L * assumed[lane].Length));
        return true;
    }

    private void Listen(int lane, Row<T> cutoffRow, double cutoff)
    {
        context.Statistics[Counter.ChubanovProjections] += StepsPerRound;
        LaneReport report = batch.Report(lane);
        List<int> group = asked[lane];
        bool refutes = report.Bound > cutoff || report.LooksInfeasible;
        bool hasPoint = report.Steps >= FewestSteps && report.Residual < LargestResidual
            && report.Value + Math.Abs(report.Estimate - report.Bound) < cutoff;
        if (!refutes && !hasPoint && report.Steps < MostSteps)
            return;
        if (refutes)
        {
            batch.ReadMultipliers(lane, multipliers);
            surrogate.Combine(multipliers, isRay: report.Bound <= cutoff, cutoffRow);
            Conclude(group);
        }
        if (group.Count == 1)
            successRate += ((node.Domain.IsFree(group[0] >> 1) ? 0 : 1) - successRate) / 16;
        for (int k = group.Count - 1; k >= 0 && group.Count > 1; k--)
            waiting.Push(group[k]);
        bool worked = refutes && group.Exists(literal => !node.Domain.IsFree(literal >> 1));
        groupSize = Math.Clamp(worked ? groupSize + 0.25 : Math.Min(groupSize, 0.7 * group.Count), 1, LargestGroup);
        group.Clear();
    }

    /// <summary>Fixes all that the row forbids in the node, and a lone literal that it refutes only after propagation.</summary>
    private void Conclude(List<int> group)
    {
        Domain<T> domain = node.Domain;
        Refuted = !surrogate.Apply(domain);
        long dense = surrogate.Builder.CommitAsNewRow();
        if (!Refuted)
            Fix([.. surrogate.Fixings]);
        if (!Refuted && group is [int alone] && domain.IsFree(alone >> 1))
        {
            int mark = domain.Count;
            bool holds = domain.Assume(alone) && surrogate.Propagate(domain);
            domain.Undo(mark);
            Fix(holds ? [] : [alone ^ 1]);
        }
        if (Refuted)
            ProofRows.Add(dense);
        else
            proof?.Delete(dense);
    }

    private void Fix(ReadOnlySpan<int> literals)
    {
        if (literals.IsEmpty)
            return;
        if (proof is not null)
            ProofRows.Add(proof.Implication([], literals));
        Fixings.AddRange(literals);
        foreach (int literal in literals)
            node.Domain.Assign(literal);
        Refuted = !node.Domain.Propagate();
        context.Statistics[Counter.ChubanovFixings] += literals.Length;
    }

    private void Mirror()
    {
        foreach (int literal in node.Domain.Assigned[mirrored..])
        {
            for (int lane = 0; lane < asked.Length; lane++)
                SetBox(lane, literal >> 1);
        }
        context.Count(2L * asked.Length * (node.Domain.Count - mirrored));
        mirrored = node.Domain.Count;
    }

    private void SetBox(int lane, int variable) =>
        batch.SetBox(lane, variable, node.Domain.IsFree(variable) ? -1 : node.Domain.IsTrue(Lit.Positive(variable)) ? 1 : 0);
}
