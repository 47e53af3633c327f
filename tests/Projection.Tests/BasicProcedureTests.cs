using BinaryIlp.Algebra;
using BinaryIlp.Projection.Chubanov;
using BinaryIlp.Projection.Reflection;

namespace BinaryIlp.Tests;

public class BasicProcedureTests
{
    [Fact]
    public void Every_finding_holds_for_the_exact_program_and_every_range_for_every_solution()
    {
        HashSet<Finding> seen = [];
        int rescaled = 0;
        Seeded.ForAll(500, random =>
        {
            LinearProgram<double> program = RandomPrograms.Degenerate(random, random.Next(1, 10), random.Next(0, 12));
            List<double[]> solutions = RandomPrograms.Solutions(program);
            double cutoff = solutions.Select(x => RandomPrograms.Cost(program, x)).DefaultIfEmpty(20).Min() + random.Next(-1, 8);
            solutions.RemoveAll(x => RandomPrograms.Cost(program, x) > cutoff);
            BasicProcedure procedure = RandomPrograms.Procedure(program);
            HomogeneousSystem system = procedure.System;
            sbyte[] box = [.. program.Costs.Select(_ => (sbyte)-1)];
            double[] inherited = RandomPrograms.Vector(program.RowCount, random.NextDouble);
            for (bool goOn = true; goOn;)
            {
                procedure.Start(box, cutoff, inherited);
                Finding finding = procedure.Run(5000);
                seen.Add(finding);
                rescaled += system.Witness.Count(witness => witness is not null);
                foreach (int i in Enumerable.Range(0, system.RowCount))
                    Assert.All(solutions, x => Assert.True(Surplus(system, i, x) <= system.Range[i] + 1e-9));
                AssertHolds(procedure, finding, program, cutoff);
                if (finding == Finding.Refutation)
                    return;

                // Go on as a tree would: take the fixings, or else branch.
                int[] free = [.. Enumerable.Range(0, program.ColumnCount).Where(j => system.Box[j] < 0)];
                (goOn, inherited) = (free.Length > 0, procedure.Combination.Multipliers[..^1]);
                foreach (int j in finding == Finding.PositivePoint ? free.Take(1) : free)
                {
                    int value = finding == Finding.PositivePoint ? random.Next(2) : ForcedValue(procedure, j);
                    box[j] = (sbyte)value;
                    solutions.RemoveAll(x => x[j] == 1 - value);
                }
            }
        });
        Assert.Equal([Finding.PositivePoint, Finding.Zero, Finding.BelowOne, Finding.Refutation], seen.Order());
        Assert.True(rescaled > 0);
    }

    [Fact]
    public void Each_step_raises_the_potential_by_the_size_of_the_index_set()
    {
        int steps = 0;
        Seeded.ForAll(200, random =>
        {
            LinearProgram<double> program = RandomPrograms.Degenerate(random, random.Next(2, 20), random.Next(1, 14));
            BasicProcedure procedure = RandomPrograms.Procedure(program);
            procedure.Start(RandomPrograms.Box(random, program.ColumnCount), random.Next(20), new double[program.RowCount]);
            double Potential() => 1 / procedure.System.Live.ToArray().Sum(k => procedure.Projection[k] * procedure.Projection[k]);

            // Beyond 1e6, the noise in z can be as large as the promised gain.
            for (int step = 0; step < 50 && Potential() is < 1e6 and var before; step++, steps++)
            {
                int size = procedure.Step();
                Assert.True(Potential() >= (before * (1 - 1e-5)) + size, $"{before} became {Potential()} with |K| = {size}");
                if (size == 0)
                    break;
            }
        });
        Assert.True(steps > 1000);
    }

    [Fact]
    public void A_clique_bounds_the_sum_more_tightly_than_the_box()
    {
        // 2a + 2b + 2c + 3d ≥ 4 forces nothing in the box; with at most one of a, b and c it forces d.
        var program = new LinearProgram<double>(
            RandomPrograms.Sparse([[2, 2, 2, 3], [-1, -1, -1, 0]], 4), [4, -1], [false, false], new double[4]);
        BasicProcedure procedure = RandomPrograms.Procedure(program);
        procedure.Start([-1, -1, -1, -1], 0, [0, 0]);
        RowCombination sum = procedure.Combination;
        sum.Combine([3, 0, 0]);
        Assert.False(sum.Decides);
        sum.TightenOverCliques();
        Assert.Equal([3, 2, 0], sum.Multipliers);
        Assert.Equal([-1, -1, -1, 1], Enumerable.Range(0, 4).Select(j => ForcedValue(procedure, j)));
    }

    [Fact]
    public void A_child_that_inherits_its_parents_multipliers_starts_with_a_shorter_projection()
    {
        double warm = 0, cold = 0;
        Seeded.ForAll(150, random =>
        {
            LinearProgram<double> program = RandomPrograms.Degenerate(random, 12, 10);
            BasicProcedure procedure = RandomPrograms.Procedure(program);
            ReflectionSystem rows = ReflectionSystem.Analyse(program, long.MaxValue, RandomPrograms.Ignore);
            var parent = new ReflectionSolver(rows, RandomPrograms.Ignore);
            parent.Solve(400, 1e-6);
            sbyte[] box = [.. Enumerable.Range(0, 12).Select(j => (sbyte)(j == 0 ? 1 : -1))];
            double SquaredLength(double[] inherited)
            {
                procedure.Start(box, Math.Ceiling(parent.BestBound), inherited);
                return procedure.System.Live.ToArray().Sum(k => procedure.Projection[k] * procedure.Projection[k]);
            }
            (warm, cold) = (warm + SquaredLength(parent.Multipliers), cold + SquaredLength(new double[10]));
        });
        Assert.True(2 * warm < cold, $"{warm} against {cold}");
    }

    /// <summary>The value to which the sum of rows fixes a free column, or −1.</summary>
    private static int ForcedValue(BasicProcedure procedure, int column) =>
        procedure.Combination.Coefficients[column] is var g && procedure.System.Box[column] < 0
        && Math.Abs(g) > procedure.Combination.Slack ? (g > 0 ? 1 : 0) : -1;

    private static double Surplus(HomogeneousSystem system, int row, double[] x) =>
        system.Rows.Dot(row, x) - system.RightSide[row];

    private static void AssertHolds(BasicProcedure procedure, Finding finding, LinearProgram<double> program, double cutoff)
    {
        HomogeneousSystem system = procedure.System;
        int[] columns = [.. Enumerable.Range(0, program.ColumnCount)];
        Assert.All(Enumerable.Range(0, system.RowCount),
            i => Assert.True(system.IsEquality[i] || procedure.Combination.Multipliers[i] >= 0));
        if (finding == Finding.Refutation)
        {
            Assert.False(ExactProgram.IsFeasible(program, system.Box, cutoff));
        }
        else if (finding == Finding.PositivePoint)
        {
            Assert.True(ExactProgram.IsFeasible(program, system.Box, cutoff));
            var point = new double[columns.Length];
            procedure.ReadPoint(point);
            Assert.All(columns, j => Assert.True(system.Box[j] < 0 ? point[j] is > 0 and < 1 : point[j] == system.Box[j]));
            for (int i = 0; i < system.RowCount; i++)
                Assert.InRange(Surplus(system, i, point), -1e-3, system.IsEquality[i] ? 1e-3 : double.MaxValue);
        }
        else
        {
            Assert.NotEqual(Finding.Nothing, finding);
            int[] forced = [.. columns.Where(j => ForcedValue(procedure, j) >= 0)];
            Assert.NotEmpty(forced);

            // No fractional solution has the other value; after Zero, none comes a hundredth of the way to it.
            int parts = finding == Finding.Zero ? 100 : 1;
            double[] Away(int j) => ForcedValue(procedure, j) == 0
                ? ExactProgram.Unit(columns.Length, j, parts, 1)
                : ExactProgram.Unit(columns.Length, j, -parts, 1 - parts);
            Assert.All(forced, j => Assert.False(ExactProgram.IsFeasible(program, system.Box, cutoff, Away(j))));
        }
    }
}
