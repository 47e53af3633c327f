using System.Numerics;
using BinaryIlp.BranchAndBound;
using BinaryIlp.BranchAndBound.Bounds;
using BinaryIlp.BranchAndBound.Exact;

namespace BinaryIlp.Experts.Tests;

public class BoundTests
{
    [Fact]
    public void No_bound_passes_the_optimum() => Seeded.ForAll(600, random =>
    {
        Problem problem = Examples.General(random, random.Next(1, 9), random.Next(7), huge: random.Next(2) == 0);
        BoundOutcome outcome = BoundRun.Solve(problem, new() { Method = (BoundMethodKind)random.Next(3), WorkLimit = 1 });
        BigInteger? optimum = Examples.Optimum(problem);
        Assert.Equal(outcome.Stop == BoundStop.Infeasible, outcome.Certificate.IsRefutation);
        Assert.True(optimum is null || outcome.Certificate.Bound <= optimum);
    });

    [Theory]
    [InlineData((int)BoundMethodKind.Auto, 1e-4, 0.02)]
    [InlineData((int)BoundMethodKind.Reflect, 1e-4, 0.02)]
    [InlineData((int)BoundMethodKind.Experts, 0.003, 0.6)]
    public void The_bound_comes_near_the_best_vertex(int method, double epsilon, double tolerance) => Seeded.ForAll(150, random =>
    {
        Problem problem = Examples.General(random, 4, 3);
        BoundOutcome outcome = BoundRun.Solve(problem, new() { Method = (BoundMethodKind)method, Epsilon = epsilon });
        if (Examples.RelaxedOptimum(problem) is not { } value)
        {
            Assert.Equal(BoundStop.Infeasible, outcome.Stop);
            return;
        }
        Assert.Equal(BoundStop.Converged, outcome.Stop);
        Assert.InRange(Quotient.RoundedDown(outcome.Certificate.Numerator, outcome.Certificate.Denominator), value - tolerance,
            value + 1e-9);
        Assert.Equal(Examples.Violation(problem, j => outcome.Point[j]), outcome.Violation.Value, 1e-5);
        Assert.InRange(outcome.Violation.Value, 0, epsilon);
    });

    [Fact]
    public void A_certificate_is_the_least_value_of_its_lagrangian() => Seeded.ForAll(300, random =>
    {
        Problem problem = Examples.General(random, 5, 4, huge: random.Next(2) == 0);
        BigInteger Size() => (BigInteger)random.Next(9) << new[] { 0, 45, 49, 62, 90 }[random.Next(5)];
        BigInteger[] y = [.. Enumerable.Range(0, 4).Select(i => problem.Sense(i) == RowSense.AtLeast ? Size() : -Size())];
        BigInteger denominator = Size();
        BigInteger least = Enumerable.Range(0, 32)
            .Select(bits => Enumerable.Range(0, 5).Select(j => (bits >> j & 1) != 0).ToArray())
            .Min(x => Enumerable.Range(0, 4).Aggregate(
                denominator * problem.Cost(x), (sum, i) => sum - y[i] * (problem.Activity(i, x) - problem.RightSide(i))));
        Assert.Equal(least, Certificate.Evaluate(problem, y, denominator, new()).Numerator);
    });

    [Fact]
    public void A_column_whose_sum_passes_64_bits_is_certified_exactly()
    {
        var problem = new Problem { VariableCount = 1 };
        for (int row = 0; row < 20_000; row++)
        {
            problem.Terms.Add(Lit.Positive(0), 1);
            problem.EndRow(RowSense.AtLeast, 0);
        }
        BigInteger y = (1L << 51) - 1;
        Assert.Equal(-20_000 * y, Certificate.Evaluate(problem, [.. Enumerable.Repeat(y, 20_000)], 1, new()).Numerator);
    }

    [Fact]
    public void Huge_coefficients_lose_no_strength()
    {
        var model = new Model();
        Variable[] x = model.NewVariables(3);
        BigInteger huge = BigInteger.Pow(10, 400);
        for (int i = 0; i < 3; i++)
            model.Add(huge * x[i] + huge * x[(i + 1) % 3] >= huge);
        model.Minimize(huge * x[0] + huge * x[1] + huge * x[2]);
        Assert.InRange(model.Bound().IntegerBound.Value, huge * 1497 / 1000, huge * 3 / 2);
    }

    [Theory]
    [InlineData((int)BoundMethodKind.Auto)]
    [InlineData((int)BoundMethodKind.Experts)]
    public void Threads_change_nothing(int method)
    {
        Problem problem = Examples.Cover(new(5), 70_000, 300, largest: 16, dearest: 1000);
        BoundOutcome Run(int threads) =>
            BoundRun.Solve(problem, new() { Method = (BoundMethodKind)method, Threads = threads, WorkLimit = 40_000_000 });
        BoundOutcome one = Run(1), two = Run(2);
        Assert.True(one.Steps > 100);
        Assert.Equal((one.Steps, one.Work, one.Certificate.Numerator), (two.Steps, two.Work, two.Certificate.Numerator));
        Assert.Equal(one.Point, two.Point);
    }

    [Fact]
    public void A_working_set_reaches_the_bound_of_all_columns() => Seeded.ForAll(6, random =>
    {
        // Convergence is its own proof: a nearly feasible point that costs about as much as a certified bound.
        Problem problem = Examples.Cover(random, 3000, 60, largest: 8, dearest: 100);
        if (random.Next(2) == 0)
            problem = Examples.FromSets(Examples.Sets(random, 3000, 60, 8),
                [.. Enumerable.Range(0, 3000).Select(_ => random.NextInt64(1, 99))], RowSense.Equal);
        Assert.True(WorkingSet.Pays(Examples.Relax(problem)));
        BoundOutcome outcome = BoundRun.Solve(problem, new() { Method = (BoundMethodKind)random.Next(2) });
        double bound = Quotient.Approximate(outcome.Certificate.Numerator, outcome.Certificate.Denominator);
        Assert.InRange(Examples.Violation(problem, j => outcome.Point[j]), 0, 0.00101);
        Assert.InRange(Examples.Cost(problem, j => outcome.Point[j]), 0.99 * bound, 1.0011 * bound);
    });

    [Fact]
    public void Large_multipliers_that_cancel_do_not_hide_convergence()
    {
        // The dear terms cancel, so the rows' multipliers dwarf the bound.
        var model = new Model();
        Variable[] dear = model.NewVariables(40), cheap = model.NewVariables(3);
        for (int i = 0; i < 40; i += 2)
        {
            model.AddClause(dear[i]);
            model.AddClause(!dear[i + 1]);
        }
        for (int i = 0; i < 3; i++)
            model.AddClause(cheap[i], cheap[(i + 1) % 3]);
        model.Minimize(LinearExpression.Sum(Enumerable.Range(0, 20), i => 1000 * dear[2 * i] - 1000 * dear[2 * i + 1])
            + 4 * cheap[0] + 4 * cheap[1] + 4 * cheap[2] + -20_000 * model.NewVariable());
        BoundResult result = model.Bound();
        Assert.Equal(BoundStatus.Converged, result.Status);
        Assert.InRange(result.Bound.Value, 5.98, 6);
    }

    [Fact]
    public void Needlessly_large_multipliers_do_not_win_by_rounding()
    {
        // Its relaxation has a single point, so the best multipliers are unbounded.
        Problem problem = Examples.General(new(175801752), 4, 3);
        BoundOutcome outcome = BoundRun.Solve(problem, new() { Method = BoundMethodKind.Experts, Epsilon = 0.003 });
        Assert.Equal(BoundStop.Converged, outcome.Stop);
        Assert.InRange(Quotient.Approximate(outcome.Certificate.Numerator, outcome.Certificate.Denominator), 2.99, 3);
    }

    [Fact]
    public void A_long_chain_is_handed_to_reflection()
    {
        var problem = new Problem { VariableCount = 6000, Objective = new() };
        problem.Objective.Add(Lit.Positive(0), 7);
        for (int j = 0; j < 6000; j++)
        {
            problem.Terms.Add(Lit.Positive(j), 1);
            if (j + 1 < 6000)
                problem.Terms.Add(Lit.Negative(j + 1), 1);
            problem.EndRow(RowSense.Equal, 1);
        }
        List<string> methods = [];
        BoundOutcome outcome = BoundRun.Solve(
            problem, new() { Epsilon = 1e-5, OnProgress = report => methods.Add(report.Method), Stop = () => methods.Count > 300 });
        Assert.Equal(["experts", "gradient", "reflect"], methods.Distinct());
        Assert.Equal(7, (int)outcome.Certificate.Bound);
    }

    [Fact]
    public void A_maximum_is_bounded_from_above()
    {
        var model = new Model();
        Variable[] x = model.NewVariables(3);
        for (int i = 0; i < 3; i++)
            model.AddAtMostOne(x[i], x[(i + 1) % 3]);
        model.Maximize(x[0] + x[1] + x[2] + 10);
        foreach (BoundMethod method in Enum.GetValues<BoundMethod>().Except([BoundMethod.Decompose]))
        {
            BoundResult result = model.Bound(new() { Method = method });
            Assert.Equal((BoundStatus.Converged, 11), (result.Status, (int)result.IntegerBound));
            Assert.InRange(result.Bound.Value, 11.5, 11.52);
            Assert.Equal(0.5, result[!x[0]], 0.03);
        }
    }

    [Fact]
    public void An_infeasible_relaxation_is_reported_by_every_method()
    {
        var model = new Model();
        Variable[] x = model.NewVariables(3);
        for (int i = 0; i < 3; i++)
            model.AddClause(x[i], x[(i + 1) % 3]);
        model.AddAtMostOne(x);
        Assert.All(Enum.GetValues<BoundMethod>(),
            method => Assert.Equal(BoundStatus.Infeasible, model.Bound(new() { Method = method }).Status));
        model.Minimize(x[0] + 2 * x[1]);
        Assert.All(Enum.GetValues<BoundMethod>(), method =>
            Assert.True(
                model.Bound(new() { Method = method }) is { Status: BoundStatus.Infeasible, Bound: null, Violation: null }));
    }

    [Fact]
    public void A_cancelled_call_returns_the_best_so_far()
    {
        Problem problem = Examples.Cover(new(2), 400, 100);
        int rounds = 0;
        double reported = 0;
        BoundOutcome outcome = BoundRun.Solve(problem, new()
        {
            Method = BoundMethodKind.Experts,
            Epsilon = 1e-9,
            OnProgress = report => (rounds, reported) = (rounds + 1, report.Bound),
            Stop = () => rounds > 10,
        });
        Assert.Equal(BoundStop.Limit, outcome.Stop);
        Assert.True(reported > 0 && (double)outcome.Certificate.Bound >= reported - 0.01);
    }

    [Fact]
    public void An_epsilon_beyond_single_precision_ends() =>
        Assert.Equal(BoundStop.Stalled, BoundRun.Solve(Examples.Cover(new(2), 40, 20), new() { Epsilon = 1e-9 }).Stop);

    [Fact]
    public void Bad_options_are_named()
    {
        Assert.Contains("Epsilon", Assert.Throws<ArgumentException>(() => new Model().Bound(new() { Epsilon = 0 })).Message);
        Assert.Contains("Threads", Assert.Throws<ArgumentException>(() => new Model().Bound(new() { Threads = 0 })).Message);
        Assert.True(new Model().Bound() is { Status: BoundStatus.Converged, Bound: null, Violation: 0 });
    }
}
