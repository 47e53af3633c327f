using System.Numerics;
using BinaryIlp.BranchAndBound;
using BinaryIlp.BranchAndBound.Bounds;

namespace BinaryIlp.Experts.Tests;

public class DecompositionTests
{
    [Fact]
    public void No_bound_passes_the_optimum_and_many_pass_the_relaxation()
    {
        int stronger = 0;
        Seeded.ForAll(500, random =>
        {
            Problem problem = random.Next(4) == 0 ? Examples.Cover(random, 11, 9)
                : Examples.General(random, random.Next(1, 11), random.Next(6), huge: random.Next(3) == 0);
            long limit = random.Next(4) == 0 ? random.Next(1_000_000) : 5_000_000;
            BoundOutcome outcome = BoundRun.Solve(problem, new() { Method = BoundMethodKind.Decompose, WorkLimit = limit });
            BigInteger? optimum = Examples.Optimum(problem);
            Assert.Equal(outcome.Stop == BoundStop.Infeasible, outcome.Certificate.IsRefutation);
            Assert.True(optimum is null || outcome.Certificate.Bound <= optimum);
            BoundOutcome relaxed = BoundRun.Solve(problem, new() { WorkLimit = limit });
            stronger += outcome.Certificate.Bound > relaxed.Certificate.Bound ? 1 : 0;
        });
        Assert.True(stronger > 25, $"{stronger}");
    }

    /// <summary>One block is the whole model, so its bound is the optimum, whatever the size of the weights.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(100)]
    public void The_library_bounds_a_small_knapsack_by_its_optimum(int shift)
    {
        var model = new Model();
        Variable[] x = [.. "abcd".Select(name => model.NewVariable(name.ToString()))];
        BigInteger unit = BigInteger.One << shift;
        model.Add((5 * unit * x[0]) + (7 * unit * x[1]) + (4 * unit * x[2]) + (3 * unit * x[3]) <= (14 * unit) + (unit / 100));
        model.Maximize((8 * x[0]) + (11 * x[1]) + (6 * x[2]) + (4 * x[3]));
        Assert.Equal(22, model.Bound().IntegerBound);
        Assert.Equal(21, model.Bound(new() { Method = BoundMethod.Decompose }).IntegerBound);
    }

    [Fact]
    public void The_experts_price_a_point_out_of_the_hull_and_no_other()
    {
        // At least two of three literals.
        uint[] solutions = [0b011, 0b101, 0b110];
        Assert.Equal([1, 1, 1], HullGame.Play(solutions, [0.6, 0.6, 0.6], _ => { }));
        Assert.Null(HullGame.Play(solutions, [0.7, 0.7, 0.7], _ => { }));
    }
}
