using BinaryIlp.Algebra;
using BinaryIlp.Projection.Chubanov;

namespace BinaryIlp.Tests;

public class BasicProcedureTests
{
    [Fact]
    public void Every_finding_and_every_range_holds_for_every_solution()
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
            procedure.SetCutoff(cutoff);
            for (bool goOn = true; goOn;)
            {
                Finding finding = procedure.Run(5000);
                seen.Add(finding);
                rescaled += system.Witness.Count(witness => witness is not null);
                foreach (int i in Enumerable.Range(0, system.RowCount))
                    Assert.All(solutions, x => Assert.True(Surplus(system, i, x) <= system.Range[i] + 1e-9));
                AssertHolds(procedure, finding, solutions);
                if (finding == Finding.Refutation)
                    return;

                // Go on as a tree would: take the fixings, or else branch.
                int[] free = [.. Enumerable.Range(0, program.ColumnCount).Where(j => system.Box[j] < 0)];
                goOn = free.Length > 0;
                foreach (int j in finding == Finding.PositivePoint ? free.Take(1) : free)
                {
                    int value = finding == Finding.PositivePoint ? random.Next(2) : procedure.Combination.ForcedValue(j);
                    procedure.SetBox(j, value);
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
            BasicProcedure procedure =
                RandomPrograms.Procedure(RandomPrograms.Degenerate(random, random.Next(2, 20), random.Next(1, 14)));
            procedure.SetCutoff(random.Next(20));
            procedure.Refresh();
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
        procedure.Refresh();
        RowCombination sum = procedure.Combination;
        sum.Combine([1, 0, 0]);
        Assert.False(sum.Decides);
        sum.TightenOverCliques();
        Assert.Equal([1, 2, 0], sum.Multipliers);
        Assert.Equal([-1, -1, -1, 1], Enumerable.Range(0, 4).Select(sum.ForcedValue));
    }

    [Fact]
    public void A_child_that_starts_from_a_saved_state_runs_as_if_it_had_followed_its_parent() => Seeded.ForAll(100, random =>
    {
        LinearProgram<double> program = RandomPrograms.Degenerate(random, random.Next(2, 12), random.Next(1, 10));
        BasicProcedure parent = RandomPrograms.Procedure(program), other = RandomPrograms.Procedure(program);
        foreach (BasicProcedure procedure in new[] { parent, other })
            procedure.SetCutoff(12);
        other.SetBox(0, 0);
        other.Run(20);
        parent.Run(20);
        parent.Refresh();
        other.Start(parent.Save());
        foreach (BasicProcedure procedure in new[] { parent, other })
            procedure.SetBox(0, 1);
        Assert.Equal(parent.Run(20), other.Run(20));
        Assert.Equal(parent.Combination.Multipliers, other.Combination.Multipliers);
    });

    private static double Surplus(HomogeneousSystem system, int row, double[] x) =>
        system.Rows.Dot(row, x) - system.RightSide[row];

    private static void AssertHolds(BasicProcedure procedure, Finding finding, List<double[]> solutions)
    {
        HomogeneousSystem system = procedure.System;
        int[] columns = [.. Enumerable.Range(0, system.ColumnCount)];
        Assert.All(Enumerable.Range(0, system.RowCount),
            i => Assert.True(system.IsEquality[i] || procedure.Combination.Multipliers[i] >= 0));
        if (finding == Finding.Refutation)
        {
            Assert.Empty(solutions);
        }
        else if (finding == Finding.PositivePoint)
        {
            var point = new double[columns.Length];
            procedure.ReadPoint(point);
            Assert.All(columns, j => Assert.True(system.Box[j] < 0 ? point[j] is > 0 and < 1 : point[j] == system.Box[j]));
            for (int i = 0; i < system.RowCount; i++)
                Assert.InRange(Surplus(system, i, point), -1e-3, system.IsEquality[i] ? 1e-3 : double.MaxValue);
        }
        else
        {
            Assert.NotEqual(Finding.Nothing, finding);
            int[] forced = [.. columns.Where(j => procedure.Combination.ForcedValue(j) >= 0)];
            Assert.NotEmpty(forced);
            Assert.All(solutions, x => Assert.All(forced, j => Assert.Equal(procedure.Combination.ForcedValue(j), x[j])));
        }
    }
}
