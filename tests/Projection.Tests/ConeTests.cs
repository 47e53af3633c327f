using BinaryIlp.Algebra;
using BinaryIlp.Projection.Factors;
using BinaryIlp.Projection.Reflection;

namespace BinaryIlp.Tests;

public class ConeTests
{
    /// <summary>One factor serves sixteen boxes. A cutoff within 1 of a box's least cost may go either way.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Each_lane_finds_a_point_or_a_refutation_as_the_exact_program_does(bool followsValue)
    {
        int feasible = 0, points = 0, infeasible = 0, refutations = 0;
        Seeded.ForAll(40, random =>
        {
            LinearProgram<double> program = RandomPrograms.Degenerate(random, random.Next(3, 9), random.Next(1, 8));
            ReflectionSystem system = ReflectionSystem.Analyse(program, long.MaxValue, RandomPrograms.Ignore);
            double cutoff = random.Next(25);
            double[] centre = RandomPrograms.Vector(program.ColumnCount, random.NextDouble);
            var cone = new Cone(system, centre, followsValue) { Cutoff = cutoff };
            ReflectionBatch batch = ReflectionBatch.Create<Float16, float>(system, RandomPrograms.Ignore).Sibling(cone);
            sbyte[][] boxes = [.. Enumerable.Range(0, batch.Lanes).Select(_ => RandomPrograms.Box(random, program.ColumnCount))];
            for (int lane = 0; lane < boxes.Length; lane++)
            {
                for (int j = 0; j < program.ColumnCount; j++)
                    batch.SetBox(lane, j, boxes[lane][j]);
            }
            bool[] isRefuted = new bool[boxes.Length], hasPoint = new bool[boxes.Length];
            for (int round = 0; round < 50; round++)
            {
                batch.Iterate(8);
                for (int lane = 0; lane < boxes.Length; lane++)
                {
                    isRefuted[lane] = isRefuted[lane] || Refutes(batch, lane, boxes[lane], cutoff);
                    hasPoint[lane] = hasPoint[lane] || HasPoint(batch, lane, cutoff);
                }
            }
            for (int lane = 0; lane < boxes.Length; lane++)
            {
                Assert.False(isRefuted[lane] && ExactProgram.IsFeasible(program, boxes[lane], cutoff));
                if (ExactProgram.IsFeasible(program, boxes[lane], cutoff - 1))
                    (feasible, points) = (feasible + 1, points + (hasPoint[lane] ? 1 : 0));
                if (ExactProgram.IsFeasible(program, boxes[lane], cutoff + 1))
                    continue;
                Assert.False(hasPoint[lane]);
                (infeasible, refutations) = (infeasible + 1, refutations + (isRefuted[lane] ? 1 : 0));
            }
        });
        Assert.True(feasible > 100 && points >= 0.97 * feasible, $"{points} of {feasible}");
        Assert.True(infeasible > 100 && refutations >= 0.97 * infeasible, $"{refutations} of {infeasible}");
    }

    /// <summary>Adds the rows up by the lane's multipliers, if it says that they refute its box.</summary>
    private static bool Refutes(ReflectionBatch batch, int lane, sbyte[] box, double cutoff)
    {
        (LinearProgram<double> program, LaneReport report) = (batch.System.Program, batch.Report(lane));
        if (!(report.Bound > cutoff || report.LooksInfeasible))
            return false;
        var multipliers = new double[program.RowCount];
        batch.ReadMultipliers(lane, multipliers);
        double ofCutoff = report.Bound > cutoff ? 1 : 0, slack = ofCutoff * cutoff;
        double[] sum = [.. program.Costs.Select(cost => -ofCutoff * cost)];
        for (int i = 0; i < multipliers.Length; i++)
        {
            Assert.True(program.IsEquality[i] || multipliers[i] >= 0);
            program.Rows.AddTo(sum, i, multipliers[i]);
            slack -= multipliers[i] * program.RightSides[i];
        }
        return slack + sum.Select((g, j) => box[j] < 0 ? Math.Max(g, 0) : g * box[j]).Sum() < -1e-6;
    }

    private static bool HasPoint(ReflectionBatch batch, int lane, double cutoff)
    {
        LinearProgram<double> program = batch.System.Program;
        var point = new double[program.ColumnCount];
        batch.ReadPoint(lane, point);
        return RandomPrograms.Cost(program, point) <= cutoff + 0.01 && Enumerable.Range(0, program.RowCount).All(i =>
            program.Rows.Dot(i, point) - program.RightSides[i] is > -0.005 and var surplus
            && (surplus < 0.005 || !program.IsEquality[i]));
    }
}
