using BinaryIlp.Algebra;
using BinaryIlp.BranchAndBound;
using BinaryIlp.BranchAndBound.Bounds;
using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.Experts.Packing;

namespace BinaryIlp.Experts.Tests;

public class YoungTests
{
    /// <summary>
    /// The constant in the O(η) of each guarantee: 1 each for the choice, the smoothing and the soft extreme, and slack.
    /// </summary>
    private const double Constant = 4;

    [Theory]
    [InlineData(1, 1)]
    [InlineData(30, 1)]
    [InlineData(1, -1)]
    [InlineData(30, -1)]
    public void One_run_of_covering_or_packing_meets_its_guarantee(int dearest, int sign) => Seeded.ForAll(25, random =>
    {
        const double Step = 0.04;
        int[][] sets = Examples.Sets(random, 4, 4, 4);
        Problem problem = Examples.FromSets(
            sets, [.. sets.Select(_ => sign * random.NextInt64(1, dearest + 1))], sign > 0 ? RowSense.AtLeast : RowSense.AtMost);
        var form = new PositiveForm(Examples.Relax(problem));
        PackingCovering run = sign > 0 ? PackingCovering.Cover(form.Objective(), form.Covering(), Step, new())
            : PackingCovering.Pack(form.Packing(), form.Objective(), Step, new());
        while (run.Sweep())
            Assert.True(run.Steps <= 8 * (Math.Log(10) / (Step * Step) + 2));
        double[] point = run.Point();
        double optimum = Examples.RelaxedOptimum(problem).Value;
        Assert.InRange(Examples.Violation(problem, j => point[j]), 0, 1e-9);
        Assert.InRange(Examples.Cost(problem, j => point[j]), optimum - 1e-6, optimum + Constant * Step * Math.Abs(optimum));
    });

    [Fact]
    public void One_mixed_run_nearly_satisfies_a_feasible_program() => Seeded.ForAll(40, random =>
    {
        const double Step = 0.05;
        double[] planted = [.. Enumerable.Range(0, 8).Select(_ => 0.1 + random.NextDouble())];

        // Every row holds with equality at the planted point.
        SparseMatrix<float> Rows()
        {
            double[][] rows =
                [.. Enumerable.Range(0, 5).Select(_ => planted.Select(_ => Math.Pow(random.NextDouble(), 4)).ToArray())];
            float[] values = [.. rows.SelectMany(row => row.Select(a => (float)(a / row.Zip(planted, (u, v) => u * v).Sum())))];
            return new(8, [0, 8, 16, 24, 32, 40], [.. Enumerable.Range(0, 40).Select(k => k % 8)], values);
        }

        SparseMatrix<float> packing = Rows(), covering = Rows();
        var run = PackingCovering.Mixed(packing.Transpose(new()), covering.Transpose(new()), Step, new());
        while (run.Sweep())
            Assert.True(run.Steps <= 20 * 2 * Math.Log(11) / (Step * Step));
        Assert.False(run.IsRefuted);
        double[] point = run.Point();
        for (int row = 0; row < 5; row++)
        {
            Assert.True(Enumerable.Range(0, 8).Sum(j => packing.Value(8 * row + j) * point[j]) <= 1 + 1e-9);
            Assert.True(Enumerable.Range(0, 8).Sum(j => covering.Value(8 * row + j) * point[j]) >= 1 - Constant * Step);
        }
    });

    [Fact]
    public void Any_positive_model_is_bounded_or_refuted() => Seeded.ForAll(150, random =>
    {
        var problem = new Problem { VariableCount = 4, Objective = new() };
        for (int j = 0, sign = random.Next(-1, 2); j < 4; j++)
            problem.Objective.Add(Lit.Positive(j), sign * random.Next(9));
        for (int row = 0; row < 3; row++)
        {
            for (int j = 0; j < 4; j++)
                problem.Terms.Add(Lit.Positive(j), random.Next(4));
            problem.EndRow((RowSense)(random.Next(5) / 2), random.Next(5));
        }
        BoundOutcome outcome = BoundRun.Solve(
            problem, new() { Method = BoundMethodKind.Young, Epsilon = 0.05, WorkLimit = 300_000_000 });
        double? optimum = Examples.RelaxedOptimum(problem);
        if (outcome.Stop == BoundStop.Infeasible)
        {
            Assert.Null(optimum);
            return;
        }
        double bound = Quotient.Approximate(outcome.Certificate.Numerator, outcome.Certificate.Denominator);
        Assert.Equal(BoundStop.Converged, outcome.Stop);
        Assert.False(bound > optimum + 1e-9);
        Assert.InRange(Examples.Violation(problem, j => outcome.Point[j]), 0, 0.0501);
        Assert.True(Examples.Cost(problem, j => outcome.Point[j]) <= bound + 0.0501 * Math.Max(1, Math.Abs(bound)));
    });

    [Fact]
    public void The_library_calls_solve_an_odd_cycle()
    {
        int[][] edges = [[0, 1], [1, 2], [2, 3], [3, 4], [4, 0]];
        Assert.InRange(Young.Cover(edges, epsilon: 0.02).Sum(), 2.4999, 2.55);
        Assert.InRange(Young.Pack(edges, epsilon: 0.02).Sum(), 2.45, 2.5001);
        Assert.InRange(
            Young.Cover(edges, [1, 100, 1, 1, 100], 0.02).Zip([1, 100, 1, 1, 100], (x, cost) => x * cost).Sum(), 2.9999, 3.06);
        Assert.All(Young.PackAndCover(edges, [.. Enumerable.Repeat((1, 1), 5)], 0.02), value => Assert.Equal(0.5, value, 0.05));
        Assert.Null(Young.PackAndCover(edges, [(2, 2), (0, 0), (0, 2), (0, 2), (0, 2)]));
        Assert.Throws<ArgumentException>(() => Young.Cover([[0, -1]]));
    }

    [Fact]
    public void A_model_of_another_shape_is_refused_with_the_reason()
    {
        var model = new Model();
        Variable[] x = model.NewVariables(2);
        model.AddClause(x);
        model.Minimize(x[0] - x[1]);
        string Refusal() => Assert.Throws<NotSupportedException>(() => model.Bound(new() { Method = BoundMethod.Young })).Message;
        Assert.Contains("objective", Refusal());
        model.AddImplication(x[0], x[1]);
        Assert.Contains("row 2", Refusal());
    }

    [Theory]
    [InlineData(2, 0, 0.5)]
    [InlineData(4, 0, 0.2)]
    [InlineData(5, 1, 0.3)]
    [InlineData(5, 2, 0.1)]
    public void The_randomised_matching_succeeds_as_often_as_promised(int n, int kind, double epsilon)
    {
        // A triangle, whose only perfect matching is its diagonal; a cycle; and a bare matching.
        int[][] neighbours = [.. Enumerable.Range(0, n)
            .Select(u => kind == 0 ? [.. Enumerable.Range(0, u + 1)] : kind == 1 ? [u, (u + 1) % n] : new[] { u })];
        Assert.True(ConfidenceSequence.SucceedsMoreOftenThan(1 - 3.0 / (n * n * n), seed =>
        {
            double[][] x = Young.PerfectMatching(neighbours, epsilon, seed);
            Assert.Equal(n, x.Sum(edges => edges.Sum()), 1e-9);
            var loads = neighbours.SelectMany((right, u) => right.Zip(x[u])).GroupBy(edge => edge.First, edge => edge.Second);
            return x.All(edges => Math.Abs(edges.Sum() - 1) <= 2 * epsilon) && loads.All(load => load.Sum() <= 1 + 2 * epsilon);
        }));
    }
}
