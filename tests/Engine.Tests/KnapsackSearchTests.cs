using BinaryIlp.BranchAndBound;
using BinaryIlp.BranchAndBound.Entry;

namespace BinaryIlp.Tests;

public class KnapsackSearchTests
{
    [Fact]
    public void One_row_of_any_signs_and_sizes_agrees_with_brute_force_and_is_proven() => Seeded.ForAll(150, random =>
    {
        var problem = new Problem { VariableCount = random.Next(1, 12), Objective = new() };
        (long weights, long costs, long total) = (1L << random.Next(2, 56), 1L << random.Next(2, 60), 0);
        for (int v = 0; v < problem.VariableCount; v++)
        {
            long weight = random.NextInt64(weights);
            problem.Terms.Add(Lit.Of(v, random.Next(6) > 0), weight);
            problem.Objective.Add(Lit.Positive(v), random.NextInt64(-costs / 4, costs));
            total += weight;
        }
        problem.EndRow((RowSense)random.Next(2), random.NextInt64(total + 2));
        var request = new SolveRequest { Disabled = random.Next(2) == 0 ? Techniques.None : Techniques.Presolve };
        Oracle.AssertSolves(problem, request, Oracle.Optimum(problem));
        Assert.Equal(Oracle.Optimum(problem), Oracle.SolveAndVerify(problem, request).Cost);
    });

    /// <summary>No bound sees that even weights cannot fill an odd capacity. The odd item keeps the row from being halved.</summary>
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_subset_sum_that_misses_by_one_needs_the_programme(bool isOn)
    {
        var problem = new Problem { VariableCount = 60, Objective = new() };
        for (int v = 0; v < 60; v++)
        {
            problem.Terms.Add(Lit.Positive(v), 100 + (2 * v));
            problem.Objective.Add(Lit.Positive(v), -100 - (2 * v));
        }
        problem.Terms.Add(Lit.Positive(problem.VariableCount++), 4001);
        problem.EndRow(RowSense.AtMost, 4001);
        Techniques disabled = BruteForceTests.AllBut(isOn ? Techniques.Knapsacks : Techniques.Tree);
        SolveOutcome outcome = Solver.Solve(problem, new() { Disabled = disabled, WorkLimit = 1_000_000 });
        Assert.Equal(isOn, outcome.Status == OutcomeStatus.Optimal && outcome.Cost == -4000);
    }

    /// <summary>Profits that follow the weights leave a bound nothing to prune. Two such knapsacks are two components.</summary>
    [Fact]
    public void Correlated_knapsacks_agree_with_a_table_over_the_capacity() => Seeded.ForAll(20, random =>
    {
        const int Items = 100;
        var problem = new Problem { VariableCount = 2 * Items, Objective = new() };
        long optimum = 0;
        for (int part = 0; part < 2; part++)
        {
            (int step, int bonus) = (random.Next(1, 4), random.Next(50));
            var best = new long[random.Next(2000, 8000)];
            for (int v = part * Items; v < (part + 1) * Items; v++)
            {
                int weight = step * random.Next(1, 200), profit = weight + bonus + random.Next(2);
                problem.Terms.Add(Lit.Positive(v), weight);
                problem.Objective.Add(Lit.Positive(v), -profit);
                for (int room = best.Length - 1; room >= weight; room--)
                    best[room] = Math.Max(best[room], best[room - weight] + profit);
            }
            problem.EndRow(RowSense.AtMost, best.Length - 1);
            optimum -= best[^1];
        }
        SolveOutcome outcome = Solver.Solve(problem, new() { WorkLimit = 100_000_000 });
        Assert.Equal((OutcomeStatus.Optimal, optimum), (outcome.Status, (long)outcome.Cost));
    });
}
