using BinaryIlp.Algebra;
using BinaryIlp.Projection.Factors;
using BinaryIlp.Projection.Reflection;

namespace BinaryIlp.Tests;

public class ReflectionTests
{
    public static TheoryData<string> WideLanes => [nameof(Float8), nameof(Float16), nameof(Double8)];

    [Theory]
    [MemberData(nameof(WideLanes))]
    public void A_box_gives_the_same_bits_in_any_lane_whatever_its_neighbours_do(string type) => Seeded.ForAll(25, random =>
    {
        LinearProgram<double> program = RandomPrograms.Degenerate(random, random.Next(2, 70), random.Next(1, 60));
        ReflectionBatch quiet = Batch(type, program), busy = quiet.Sibling();
        int first = random.Next(quiet.Lanes), second = random.Next(quiet.Lanes);
        for (int round = 0; round < 12; round++)
        {
            if (round % 5 == 0)
            {
                (int column, int value) = (random.Next(program.ColumnCount), random.Next(2));
                foreach ((ReflectionBatch batch, int lane) in new[] { (quiet, first), (busy, second) })
                {
                    batch.SetBox(lane, column, value);
                    batch.Resume(lane);
                }
            }
            foreach (int lane in Enumerable.Range(0, busy.Lanes).Where(lane => lane != second && random.Next(3) == 0))
            {
                busy.SetBox(lane, random.Next(program.ColumnCount), random.Next(-1, 2));
                var poison = new ReflectionStart([.. Enumerable.Repeat(float.NaN, busy.System.Pattern.Size)], 1);
                busy.Start(lane, random.Next(4) == 0 ? poison : busy.Save(random.Next(busy.Lanes)));
            }
            quiet.Iterate(8);
            busy.Iterate(8);
            Assert.Equal(Bits(quiet, first), Bits(busy, second));
        }
    });

    [Theory]
    [MemberData(nameof(WideLanes))]
    [InlineData(nameof(Double1))]
    public void Iterating_allocates_nothing(string type)
    {
        ReflectionBatch batch = Batch(type, RandomPrograms.Degenerate(new(1), 60, 40));
        batch.Iterate(8);
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int round = 0; round < 20; round++)
            batch.Iterate(8);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    /// <summary>Rows of consecutive ones are totally unimodular, so the best 0/1 point is the optimum of the LP.</summary>
    [Fact]
    public void The_solver_reaches_the_optimum_of_interval_programs() => Seeded.ForAll(60, random =>
    {
        int n = random.Next(2, 11), m = random.Next(1, 14);
        double[] planted = RandomPrograms.Vector(n, () => random.Next(2));
        double[][] rows =
        [
            .. Enumerable.Range(0, m)
                .Select(_ => (From: random.Next(n), Length: random.Next(1, 6), Sign: (2.0 * random.Next(2)) - 1))
                .Select(run => Enumerable.Range(0, n)
                    .Select(j => j >= run.From && j < run.From + run.Length ? run.Sign : 0).ToArray()),
        ];
        var program = new LinearProgram<double>(
            RandomPrograms.Sparse(rows, n),
            [.. rows.Select(row => row.Zip(planted, (a, x) => a * x).Sum())],
            [.. rows.Select(_ => random.Next(4) == 0)],
            RandomPrograms.Vector(n, () => random.Next(-9, 10)));
        AssertReaches(program, RandomPrograms.Solutions(program).Min(x => RandomPrograms.Cost(program, x)));
    });

    [Fact]
    public void The_solver_reaches_the_greedy_optimum_of_a_fractional_knapsack() => Seeded.ForAll(60, random =>
    {
        int n = random.Next(1, 40);
        double[] weight = RandomPrograms.Vector(n, () => random.Next(1, 30));
        double[] cost = RandomPrograms.Vector(n, () => random.Next(1, 30));
        double demand = 0.9 * random.NextDouble() * weight.Sum(), left = demand, optimum = 0;
        foreach (int j in Enumerable.Range(0, n).OrderBy(j => cost[j] / weight[j]))
        {
            double taken = Math.Min(1, left / weight[j]);
            (left, optimum) = (left - (taken * weight[j]), optimum + (taken * cost[j]));
        }
        AssertReaches(new(RandomPrograms.Sparse([weight], n), [demand], [false], cost), optimum);
    });

    [Fact]
    public void The_solver_finds_the_ray_of_an_infeasible_program()
    {
        // The pairs of a triangle need a total of 3/2.
        SparseMatrix<double> rows = RandomPrograms.Sparse([[1, 1, 0], [0, 1, 1], [1, 0, 1], [-1, -1, -1]], 3);
        var solver = new ReflectionSolver(Analyse(new(rows, [1, 1, 1, -1], new bool[4], [1, 2, 3])), RandomPrograms.Ignore);
        Assert.True(solver.Solve(5000, 1e-6) && solver.Last.LooksInfeasible);
        double[] ray = solver.Multipliers;
        double most = Enumerable.Range(0, 3).Sum(j => Math.Max(0, rows.Transpose().Dot(j, ray)));
        Assert.True(most < ray[0] + ray[1] + ray[2] - ray[3]);
    }

    private static void AssertReaches(LinearProgram<double> program, double optimum)
    {
        var solver = new ReflectionSolver(Analyse(program), RandomPrograms.Ignore);
        Assert.True(solver.Solve(50_000, 1e-9));
        Assert.InRange(solver.BestBound, optimum - 1e-4, optimum + 1e-8);
        Assert.Equal(optimum, RandomPrograms.Cost(program, [.. solver.Point]), 1e-2);
    }

    private static ReflectionSystem Analyse(LinearProgram<double> program) =>
        ReflectionSystem.Analyse(program, long.MaxValue, RandomPrograms.Ignore);

    private static ReflectionBatch Batch(string type, LinearProgram<double> program) => type switch
    {
        nameof(Float8) => ReflectionBatch.Create<Float8, float>(Analyse(program), RandomPrograms.Ignore),
        nameof(Float16) => ReflectionBatch.Create<Float16, float>(Analyse(program), RandomPrograms.Ignore),
        nameof(Double8) => ReflectionBatch.Create<Double8, double>(Analyse(program), RandomPrograms.Ignore),
        _ => ReflectionBatch.Create<Double1, double>(Analyse(program), RandomPrograms.Ignore),
    };

    private static long[] Bits(ReflectionBatch batch, int lane)
    {
        double[] point = new double[batch.System.Program.ColumnCount], multipliers = new double[batch.System.Program.RowCount];
        batch.ReadPoint(lane, point);
        batch.ReadMultipliers(lane, multipliers);
        LaneReport report = batch.Report(lane);
        double[] all = [.. point, .. multipliers, report.Bound, report.Estimate, report.Residual, batch.StepSize(lane)];
        return Array.ConvertAll(all, BitConverter.DoubleToInt64Bits);
    }
}
