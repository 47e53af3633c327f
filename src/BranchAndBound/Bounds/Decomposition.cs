using BinaryIlp.Algebra;
using BinaryIlp.BranchAndBound.Blocks;
using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Reasoning;
using BinaryIlp.BranchAndBound.Work;

namespace BinaryIlp.BranchAndBound.Bounds;

/// <summary>
/// Passes the linear relaxation's bound by solving blocks in integers. In each round the experts price every block against the
/// relaxation's point, and the blocks' results join the relaxation as rows. Its multipliers then divide each variable's cost
/// among the blocks, and the bound is certified like any other, from the problem's rows and the blocks'.
/// </summary>
internal sealed class Decomposition<T>(Problem problem, Effort effort)
    where T : struct, IExact<T>
{
    private const int MostRounds = 200, Patience = 5;
    private const long LargestBlock = 100_000_000;

    /// <summary>A block's row goes after this many rounds without a multiplier.</summary>
    private const int MostIdleRounds = 2;

    private readonly SplitMix random = SplitMix.Scrambled(1);
    private List<(Row<T> Row, int IdleRounds)> results = [];

    /// <summary>Goes on from the first outcome, until <see cref="Patience"/> rounds have gained less than epsilon.</summary>
    public BoundOutcome Improve(BoundRun run, BoundOutcome outcome)
    {
        List<double> bounds = [];
        try
        {
            var context = new ThreadContext(new(), 0, null);
            List<Row<T>> rows = Normaliser.Rows<T>(problem, problem.VariableCount, context, null);
            effort.Charge(context.Used);
            while (outcome.Stop is BoundStop.Converged or BoundStop.Stalled && bounds.Count < MostRounds)
            {
                bounds.Add(Quotient.Approximate(outcome.Certificate.Numerator, outcome.Certificate.Denominator));
                double least = run.Epsilon * Math.Max(1, Math.Abs(bounds[^1] - (double)problem.ObjectiveConstant));
                if (bounds.Count > Patience && !(bounds[^1] - bounds[^(Patience + 1)] > least))
                    break;
                double[] point = [.. outcome.Point.Take(problem.VariableCount).Select(value => (double)value)];
                if (SolveBlocks(rows, point) is not [_, ..] found)
                    continue;
                run = Renew(run, found);
                BoundOutcome next = run.Solve();
                bool fell = outcome.Certificate.IsStrongerThan(next.Certificate);
                outcome = fell ? next with { Certificate = outcome.Certificate } : next;
            }
        }
        catch (OperationCanceledException) when (effort.IsStopped)
        {
            outcome = outcome with { Stop = BoundStop.Limit };
        }
        return outcome with { Work = effort.Work };
    }

    private List<Row<T>> SolveBlocks(List<Row<T>> rows, double[] point)
    {
        var finder = new BlockFinder<T>(rows, point, effort.Charge);
        return [.. finder.Knapsacks().Concat(finder.Groups(random))
            .Select(block => BlockRows.Derive(block, point, LargestBlock, null, effort.Charge))
            .OfType<Row<T>>()
            .DistinctBy(row => (row.HashTerms(0), row.Degree))];
    }

    /// <summary>The next run, with the new results and without the idle ones.</summary>
    private BoundRun Renew(BoundRun run, List<Row<T>> found)
    {
        double[] before = run.MultipliersByRow();
        List<double> multipliers = [.. before.AsSpan(0, problem.RowCount)];
        List<(Row<T> Row, int IdleRounds)> kept = [];
        foreach (((Row<T> row, int idleRounds), double multiplier) in results.Zip(before.Skip(problem.RowCount)))
        {
            if (multiplier <= 0 && idleRounds == MostIdleRounds)
                continue;
            kept.Add((row, multiplier > 0 ? 0 : idleRounds + 1));
            multipliers.Add(multiplier);
        }
        results = [.. kept, .. found.Select(row => (row, 0))];
        Problem extended = problem.Clone();
        foreach ((Row<T> row, _) in results)
        {
            for (int k = 0; k < row.Length; k++)
                extended.Terms.Add(row.Literals[k], row.Coefficients[k].Big);
            extended.EndRow(RowSense.AtLeast, row.Degree.Big);
        }
        effort.Charge(extended.Terms.Count);
        return run.ContinueWith(extended, multipliers);
    }
}
