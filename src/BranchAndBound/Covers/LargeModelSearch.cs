using System.Numerics;
using BinaryIlp.Algebra;
using BinaryIlp.BranchAndBound.Bounds;
using BinaryIlp.Experts;

namespace BinaryIlp.BranchAndBound.Covers;

/// <summary>
/// The first search on a model with many more columns than rows, or on a covering model. It reads the problem in place,
/// solves its relaxation on a working set of columns, and certifies the bound. On a covering model it then looks for ever
/// better covers. What it has found after some work does not depend on the threads, or on how that work was sliced.
/// </summary>
internal sealed class LargeModelSearch
{
    private const int MostRounds = 60;
    private const long CheapWork = 100_000_000;
    private const int HugeTerms = 1 << 23;
    private const long MostGarbage = 1 << 28;

    private readonly Problem problem;
    private readonly SplitMix random;
    private readonly Effort effort;
    private readonly IEnumerator<Pause> script;
    private BestCover? cover;
    private int publishedImprovements;
    private long nextPublication;
    private long nextCollection;

    /// <summary>Does no work yet. Once <paramref name="stop"/> has returned true, the search is finished for good.</summary>
    public LargeModelSearch(Problem problem, int seed, int threads, Func<bool>? stop)
    {
        (this.problem, random, effort) = (problem, new(seed), new(threads, stop));
        script = Search().GetEnumerator();
    }

    public long Work => effort.Work;

    /// <summary>
    /// Further calls would do nothing: the gap is closed, it was stopped, or the model is no cover and has its bound.
    /// </summary>
    public bool IsFinished { get; private set; }

    /// <summary>The best solution, checked against the problem. Each better one is a new array.</summary>
    public bool[]? Solution { get; private set; }

    /// <summary>The solution's cost, with the objective's constant.</summary>
    public BigInteger? Cost { get; private set; }

    /// <summary>The integer multipliers behind <see cref="Bound"/> or <see cref="IsInfeasible"/>.</summary>
    public Certificate? Certificate { get; private set; }

    /// <summary>No solution costs less. It includes the objective's constant.</summary>
    public BigInteger? Bound => Certificate?.Bound;

    public bool IsInfeasible => Certificate?.IsRefutation == true;

    /// <summary>
    /// Whether the rows are all clauses over positive literals and no cost is negative. It stops at the first that is not.
    /// </summary>
    public static bool IsPlainCover(Problem problem)
    {
        for (int row = 0; row < problem.RowCount; row++)
        {
            if (problem.Sense(row) != RowSense.AtLeast || !problem.RightSide(row).IsOne
                || !ArePositive(problem.Terms, problem.RowStart(row), problem.RowEnd(row), 1))
            {
                return false;
            }
        }
        return problem.Objective is { } costs && ArePositive(costs, 0, costs.Count, 0);
    }

    /// <summary>Works for about this many more units. It overshoots by up to one round: some passes over the matrix.</summary>
    public void Run(long workBudget)
    {
        long start = Work;
        try
        {
            while (!IsFinished && Work - start < workBudget)
            {
                IsFinished = !script.MoveNext();
                if (IsFinished || Work >= nextPublication)
                    Publish();
                IsFinished |= Cost <= Bound;
                CollectCopies();
            }
        }
        catch (OperationCanceledException) when (effort.IsStopped)
        {
            IsFinished = true;
            Publish();
        }
    }

    private static bool ArePositive(TermList terms, int start, int end, int least)
    {
        ReadOnlySpan<int> literals = terms.Literals;
        for (int k = start; k < end; k++)
        {
            if (Lit.IsNegated(literals[k]) || (terms.TryGetSmall(k, out int small) ? small : terms.Coefficient(k).Sign) < least)
                return false;
        }
        return true;
    }

    private IEnumerable<Pause> Search()
    {
        var relaxed = new RelaxedProblem(problem, effort);
        LinearProgram<float> program = relaxed.Program;
        SurrogateBound bound = relaxed.NewBound(effort);
        Certify(relaxed, bound);
        if (IsInfeasible)
            yield break;
        cover = Covering.Describes(program) ? new(program, relaxed.CostUnit, effort) : null;
        CoverSearch? covers = cover is null ? null : new(program, cover, random, effort);
        yield return default;

        var experts = new ExpertsMethod(program, bound, effort, workingSet: WorkingSet.Pays(program));
        while (experts.Steps < ExpertsMethod.OpeningSteps && experts.Advance())
            yield return default;
        var root = new PricingMethod(program, bound, effort, experts.Point(), bound.Multipliers);

        // The first working set has a column for every row, so this gives a cover.
        covers?.Dive.Round(root, column => column, []);
        for (int round = 1; root.Advance() && round < MostRounds; round++)
        {
            // The more the rounds have cost, the less precision is worth.
            Accuracy accuracy = Accuracy.Of(root.Core, root.CorePoint, bound, relaxed.CostUnit, effort);
            if (accuracy.Violation < 0.02 && accuracy.Gap < (Work < CheapWork ? 2e-4 : 2e-3))
                break;
            if (round is 4 or 16)
            {
                covers?.Dive.Round(root, column => column, []);
                Certify(relaxed, bound);
            }
            yield return default;
        }
        Certify(relaxed, bound);
        if (bound.IsRay)
            yield break;

        bound.Combine(bound.Multipliers);
        float[] reduced = [.. program.Costs.Take(problem.VariableCount).Zip(bound.Row, (cost, price) => cost - price)];
        covers?.Dive.Round(root, column => column, []);
        if (cover?.Columns is null || program.RowCount == 0)
            yield break;
        yield return default;
        foreach (Pause pause in covers!.Improve(root, reduced, bound.Value))
            yield return pause;
    }

    /// <summary>
    /// Dives and restarts drop copies of a huge matrix. Left alone, the collector would let them reach twice the live memory.
    /// </summary>
    private void CollectCopies()
    {
        if (problem.Terms.Count < HugeTerms || GC.GetTotalAllocatedBytes() < nextCollection)
            return;
        GC.Collect();
        nextCollection = GC.GetTotalAllocatedBytes() + MostGarbage;
    }

    private void Certify(RelaxedProblem relaxed, SurrogateBound bound)
    {
        Certificate found = relaxed.Certify(bound.Multipliers, bound.IsRay, effort);
        if (Certificate is null || found.IsStrongerThan(Certificate))
            Certificate = found;
    }

    /// <summary>Floats chose the cover; integers decide whether it is one, and whether it is better.</summary>
    private void Publish()
    {
        if (cover is null || cover.Improvements == publishedImprovements)
            return;
        publishedImprovements = cover.Improvements;
        var values = new bool[problem.VariableCount];
        foreach (int column in cover.Columns!)
            values[column] = true;
        BigInteger cost = problem.Cost(values);
        if ((Cost is null || cost < Cost) && problem.FirstViolatedRow(values) < 0)
            (Solution, Cost) = (values, cost);

        // The check reads the whole problem, so on a large one the search gets a head start before the next.
        effort.Count(problem.Terms.Count + problem.VariableCount);
        nextPublication = Work + 8L * problem.Terms.Count;
    }
}
