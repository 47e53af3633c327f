using BinaryIlp.BranchAndBound;
using BinaryIlp.BranchAndBound.Entry;

namespace BinaryIlp.Tests;

public class PostponementTests
{
    private static readonly SolveRequest PresolveAndTree = new() { Disabled = BruteForceTests.AllBut(Techniques.Dominance) };

    [Fact]
    public void Postponing_a_payment_keeps_an_optimum_and_is_proven() => Seeded.ForAll(300, random =>
    {
        Problem problem = Stocks(random, values: random.Next(1, 3), steps: 3, disturbances: random.Next(4));
        Assert.Equal(Oracle.Optimum(problem), Oracle.SolveAndVerify(problem, PresolveAndTree).Cost);
    });

    [Fact]
    public void Long_chains_and_loops_have_the_optimum_that_is_found_without_presolve() => Seeded.ForAll(60, random =>
    {
        Problem problem = Stocks(random, values: 3, steps: random.Next(4, 12), disturbances: random.Next(6));
        Assert.Equal(
            Solver.Solve(problem, new() { Disabled = Techniques.Presolve }).Cost,
            Oracle.SolveAndVerify(problem, PresolveAndTree).Cost);
    });

    [Fact]
    public void The_steps_between_two_uses_become_one_variable()
    {
        const int Values = 6, Steps = 200;
        SolveOutcome outcome = Solver.Solve(Stocks(new(1), Values, Steps, disturbances: 0), PresolveAndTree);
        long merged = outcome.Statistics.Single(count => count.Key == "presolve.merged").Value;
        Assert.InRange(merged, Values * Steps / 2, 2 * Values * Steps);
    }

    /// <summary>
    /// Values that are held, or stored once and loaded again, with room for half of them. The variables are shuffled and some
    /// are negated. A disturbance is a stray clause or an odd price.
    /// </summary>
    private static Problem Stocks(Random random, int values, int steps, int disturbances)
    {
        var problem = new Problem { VariableCount = values * ((2 * steps) + 1), Objective = new() };
        int[] literals = [.. Enumerable.Range(0, problem.VariableCount).Select(v => Lit.Of(v, random.Next(4) > 0))];
        random.Shuffle(literals);
        int Held(int value, int step) => literals[(value * steps) + step];
        for (int value = 0; value < values; value++)
        {
            int stored = literals[^(value + 1)], price = random.Next(1, 4);
            problem.Objective.Add(stored, random.Next(1, 4));
            for (int step = random.Next(2); step < steps; step++)
            {
                int loaded = literals[((values + value) * steps) + step];
                problem.Objective.Add(loaded, price);
                problem.AddCount([Held(value, step), stored], RowSense.AtLeast, 1);
                problem.AddCount([loaded, Held(value, (step + steps - 1) % steps), Held(value, step) ^ 1], RowSense.AtLeast, 1);
            }
        }
        for (int step = 0; step < steps; step++)
        {
            problem.AddCount(Enumerable.Range(0, values).Select(value => Held(value, step)), RowSense.AtMost, (values + 1) / 2);
            if (random.Next(3) == 0)
                problem.AddCount([Held(random.Next(values), step)], RowSense.AtLeast, 1);
        }
        for (; disturbances > 0; disturbances--)
        {
            if (random.Next(2) == 0)
                problem.Objective.Add(random.Next(2 * problem.VariableCount), random.Next(1, 3));
            else
                problem.AddCount(random.GetItems(literals, 3).Select(literal => literal ^ random.Next(2)), RowSense.AtLeast, 1);
        }
        return problem;
    }
}
