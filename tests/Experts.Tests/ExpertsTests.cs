using BinaryIlp.Algebra;
using BinaryIlp.BranchAndBound;

namespace BinaryIlp.Experts.Tests;

public class ExpertsTests
{
    [Fact]
    public void The_averages_cost_never_passes_the_bound() => Seeded.ForAll(150, random =>
    {
        bool wide = random.Next(10) == 0;
        LinearProgram<float> program = Examples.Relax(wide ? Examples.Cover(random, 2500, 40) : Examples.General(random, 12, 6));
        var best = new SurrogateBound(program, new());
        var method = new ExpertsMethod(program, best, new(), workingSet: wide);
        for (int round = 0; round < 20 && program.RowCount > 0 && method.Advance(); round++)
            Assert.True(program.Offset + Dense.Dot(program.Costs, method.Point()) <= best.Value + 1e-5);
    });

    [Fact]
    public void The_average_spends_a_bound_from_outside()
    {
        LinearProgram<float> program = Examples.Relax(Examples.Cover(new(1), 200, 50));

        Accuracy After(double outside)
        {
            var best = new SurrogateBound(program, new());
            var method = new ExpertsMethod(program, best, new()) { OutsideBound = outside };
            method.Advance();
            return Accuracy.Of(program, method.Point(), best, 1, new());
        }

        Accuracy alone = After(double.NegativeInfinity), helped = After(1.5 * alone.Cost);
        Assert.Equal(1.5 * alone.Cost, helped.Cost, 1e-4);
        Assert.True(helped.Violation < alone.Violation);
    }

    [Fact]
    public void A_nodes_multipliers_are_worth_its_bound_and_near_the_relaxation() => Seeded.ForAll(150, random =>
    {
        Problem problem = Examples.General(random, 4, 3);
        if (random.Next(5) == 0)
            problem.Objective = new();
        double[][] rows = [.. Enumerable.Range(0, 3).Select(i => Examples.Row(problem, i))];
        int[] signs = [.. Enumerable.Range(0, 3).Select(i => problem.Sense(i) == RowSense.AtMost ? -1 : 1)];
        double[] needs = [.. rows.Select((row, i) => signs[i] * ((double)problem.RightSide(i) - row[^1]))];
        double[] costs = Examples.Linear(problem, problem.Objective, 0, problem.Objective.Count);
        bool[] isEquality = [.. Enumerable.Range(0, 3).Select(i => problem.Sense(i) == RowSense.Equal)];
        var matrix = new SparseMatrix<double>(
            4, [0, 4, 8, 12], [0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3],
            [.. rows.SelectMany((row, i) => row[..^1].Select(a => signs[i] * a))]);
        var relaxation = new ExpertsRelaxation(new(matrix, needs, isEquality, costs[..4]));

        sbyte[] box = [-1, -1, -1, -1];
        relaxation.Solve(box, [], 50);
        box[0] = (sbyte)random.Next(2);
        Assert.True(relaxation.Solve(box, relaxation.Multipliers, 3000) > 0);
        problem.Terms.Add(Lit.Of(0, box[0] == 1), 1);
        problem.EndRow(RowSense.AtLeast, 1);

        double[] y = relaxation.Multipliers;
        double value = y.Zip(needs, (a, b) => a * b).Sum();
        for (int j = 0; j < 4; j++)
        {
            double reduced = (relaxation.IsRay ? 0 : costs[j]) - Enumerable.Range(0, 3).Sum(i => y[i] * signs[i] * rows[i][j]);
            value += box[j] < 0 ? Math.Min(0, reduced) : box[j] * reduced;
        }
        Assert.All(Enumerable.Range(0, 3), i => Assert.True(isEquality[i] || y[i] >= 0));
        Assert.Equal(box[0], relaxation.Point[0]);
        if (relaxation.IsRay)
        {
            Assert.True(value > 0);
            Assert.Null(Examples.RelaxedOptimum(problem));
            return;
        }
        Assert.Equal(relaxation.Bound, value, 0.01);
        Assert.InRange(Examples.Violation(problem, j => relaxation.Point[j]), 0, 0.05);
        Assert.False(value + costs[^1] + (double)problem.ObjectiveConstant > Examples.RelaxedOptimum(problem) + 1e-3);
    });
}
