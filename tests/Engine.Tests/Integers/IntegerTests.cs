using System.Numerics;
using BinaryIlp.BranchAndBound;
using BinaryIlp.BranchAndBound.Entry;
using static BinaryIlp.Tests.IntegerShape;

namespace BinaryIlp.Tests;

public class IntegerTests
{
    private const Techniques AllSearches = Techniques.ConflictSearch | Techniques.Tree | Techniques.SubModels;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Each_search_finds_and_proves_what_brute_force_on_the_values_finds(bool isWide)
    {
        int seen = 0;
        Seeded.ForAll(150, random =>
        {
            IntegerShape shape = Small(random, isWide);
            (Problem problem, SolveRequest request) = (shape.ToProblem(), AnyRequest(random));
            Oracle.AssertSolves(problem, request, shape.Optimum());
            SolveOutcome proven = Oracle.SolveAndVerify(problem, request with { WorkLimit = 3_000_000_000 });
            Assert.Equal(shape.Optimum(), proven.Solution is null ? null : (long?)problem.Cost(proven.Solution));
            Assert.Equal(StopCause.Finished, proven.Stop);
            seen += Count(proven, "integer.variables") > 0 ? 1 : 0;
        });
        Assert.True(seen > 90, $"Only {seen} models were seen to have integers.");
    }

    [Fact]
    public void Bits_that_are_also_used_alone_keep_their_meaning() => Seeded.ForAll(200, random =>
    {
        Problem problem = Generate(random, 3, 8, isWide: false).ToProblem();
        if (problem.VariableCount > 14)
            return;
        for (int k = random.Next(1, 3); k > 0; k--)
        {
            problem.Terms.Add(random.Next(2 * problem.VariableCount), random.Next(1, 3));
            problem.Terms.Add(random.Next(2 * problem.VariableCount), 1);
            problem.EndRow(random.Next(4) == 0 ? RowSense.Equal : RowSense.AtLeast, 1);
        }
        if (random.Next(2) == 0)
            problem.Objective?.Add(random.Next(2 * problem.VariableCount), random.Next(-5, 6));
        Oracle.AssertSolves(problem, AnyRequest(random), Oracle.Optimum(problem));
        Oracle.SolveAndVerify(problem, AnyRequest(random));
    });

    /// <summary>Large enough for learning, forgetting and the engine over bits to take part.</summary>
    [Fact]
    public void A_run_that_is_stopped_anywhere_repeats_and_proves_its_bounds() => Seeded.ForAll(25, random =>
    {
        Problem problem = Generate(random, random.Next(10, 40), 20, isWide: random.Next(5) == 0).ToProblem();
        SolveRequest request = AnyRequest(random) with { WorkLimit = 1L << random.Next(14, 25) };
        SolveOutcome proven = Oracle.SolveAndVerify(problem, request), plain = Solver.Solve(problem, request);
        Assert.False(plain.Bound > proven.Cost || proven.Bound > plain.Cost);
        SolveOutcome again = Solver.Solve(problem, request);
        Assert.Equal(plain.Solution, again.Solution);
        Assert.Equal(plain.Work, again.Work);
    });

    [Fact]
    public void Rows_that_come_lazily_give_the_same_optimum()
    {
        int seen = 0;
        Seeded.ForAll(100, random =>
        {
            IntegerShape shape = Small(random, isWide: random.Next(2) == 0);
            (Problem whole, long? optimum) = (shape.ToProblem(), shape.Optimum());
            shape.Rules.RemoveAt(shape.Rules.Count - 1);
            shape.Rules.RemoveAt(shape.Rules.Count - 1);
            SolveOutcome outcome = Solver.Solve(
                shape.ToProblem(),
                    AnyRequest(random) with { LazyRows = values => whole.FirstViolatedRow(values) < 0 ? null : whole });
            Assert.Equal((StopCause.Finished, optimum),
                (outcome.Stop, outcome.Solution is { } best ? (long?)whole.Cost(best) : null));
            seen += Count(outcome, "integer.variables") > 0 ? 1 : 0;
        });
        Assert.True(seen > 40);
    }

    [Fact]
    public void Hints_and_priorities_do_not_change_the_optimum() => Seeded.ForAll(100, random =>
    {
        IntegerShape shape = Small(random, isWide: random.Next(2) == 0);
        Problem problem = shape.ToProblem();
        IEnumerable<int> bits = Enumerable.Range(0, problem.VariableCount);
        Oracle.AssertSolves(
            problem,
            new()
            {
                Hint = [.. bits.Select(bit => Lit.Of(bit, random.Next(2) == 0))],
                Priorities = [.. bits.Select(_ => random.Next(-2, 3))]
            },
            shape.Optimum());
    });

    [Theory]
    [InlineData(1_000L)]
    [InlineData(1_000_000_000_000L)]
    public void A_positive_cycle_is_refuted_at_once_whatever_the_range(long range)
    {
        IntegerShape shape = WithRanges(4, range);
        shape.Variables.Add((0, 1, Form.Bits, 0, 1));
        for (int j = 0; j < 4; j++)
            shape.Rules.Add(new([((j + 1) % 4, 1), (j, -1)], 1, false, j == 0 ? 4 : -1, 1));
        shape.Rules.Add(new([(1, 1), (3, -1)], 0, false, 4, 0));
        Assert.Equal(OutcomeStatus.Infeasible, Oracle.SolveAndVerify(shape.ToProblem(), new() { WorkLimit = 100_000 }).Status);
    }

    [Fact]
    public void Equations_over_huge_ranges_are_solved_by_their_divisors() => Seeded.ForAll(60, random =>
    {
        long[] moduli = [random.Next(2, 60), random.Next(2, 60), random.Next(2, 60)],
            rests = [.. moduli.Select(m => random.NextInt64(m))];
        IntegerShape shape = WithRanges(4, 1_000_000_000_000);
        for (int k = 0; k < 3; k++)
            shape.Rules.Add(new([(3, 1), (k, -moduli[k])], rests[k], true, -1, 0));
        shape.Costs = [0, 0, 0, 1];
        BigInteger? least = Enumerable.Range(0, 60 * 60 * 60)
            .Where(n => n % moduli[0] == rests[0] && n % moduli[1] == rests[1] && n % moduli[2] == rests[2])
            .Select(n => (BigInteger?)n).FirstOrDefault();
        SolveOutcome outcome = Oracle.SolveAndVerify(shape.ToProblem(), new() { WorkLimit = 200_000 });
        Assert.Equal((StopCause.Finished, least), (outcome.Stop, outcome.Cost));
    });

    [Fact]
    public void A_long_equation_without_a_unit_coefficient_is_solved() => Seeded.ForAll(40, random =>
    {
        long[] coins = [random.Next(20, 90), random.Next(20, 90), random.Next(20, 90)];
        int total = random.Next(100, 3000);
        IntegerShape shape = WithRanges(3, 1_000_000);
        shape.Rules.Add(new([(0, coins[0]), (1, coins[1]), (2, coins[2])], total, true, -1, 0));
        shape.Costs = [1, 1, 1];
        var fewest = new long?[total + 1];
        fewest[0] = 0;
        for (int sum = 1; sum <= total; sum++)
            fewest[sum] = coins.Where(coin => coin <= sum).Min(coin => fewest[sum - coin] + 1);
        SolveOutcome outcome = Oracle.SolveAndVerify(shape.ToProblem(), new() { WorkLimit = 1_000_000_000 });
        Assert.Equal((StopCause.Finished, fewest[total]), (outcome.Stop, (long?)outcome.Cost));
    });

    [Fact]
    public void Integers_beyond_sixty_bits_are_left_to_the_bits()
    {
        IntegerShape shape = WithRanges(2, 1L << 61);
        shape.Rules.Add(new([(0, 1), (1, -1)], 5, false, -1, 0));
        shape.Costs = [1, 0];
        SolveOutcome outcome = Oracle.SolveAndVerify(shape.ToProblem(), new());
        Assert.Equal((5, 0), (outcome.Cost, Count(outcome, "integer.variables")));
    }

    private static IntegerShape WithRanges(int count, long range)
    {
        var shape = new IntegerShape();
        for (int j = 0; j < count; j++)
            shape.Variables.Add((0, range, j % 2 == 0 ? Form.Bits : Form.Trimmed, 0, range));
        return shape;
    }

    private static long Count(SolveOutcome outcome, string name) => outcome.Statistics.Single(pair => pair.Key == name).Value;

    private static SolveRequest AnyRequest(Random random) => new()
    {
        Seed = random.Next(3),
        Threads = random.Next(5) == 0 ? 2 : 1,
        Disabled = AllSearches & ~random.GetItems([AllSearches, Techniques.ConflictSearch, Techniques.Tree], 1)[0],
    };
}
