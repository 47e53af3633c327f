using BinaryIlp.Solving;

namespace BinaryIlp.Tests.Api;

/// <summary>Long series of solves on models that are worth preparing, against brute force.</summary>
public class SeriesTests
{
    private const int Count = 16;

    /// <summary>The same result as the end of a long series, so that the next solve prepares even the smallest model.</summary>
    public static Result Seasoned(Result result) => Array.Exists(result.Series, series => series.Preparation is not null) ? result
        : new(
            result.Run, result.Outcome, result.Elapsed)
        { Findings = result.Findings, Series = [new(4, 50_000), new(4, 50_000)] };

    [Fact]
    public void Every_solve_of_a_series_is_right_and_most_need_no_presolve()
    {
        int solves = 0, resumed = 0;
        Seeded.ForAll(8, random =>
        {
            (Model model, Variable[] x, List<(int Mask, int Cost)> solutions) = Cover(random);
            List<Result> results = [model.Solve()];
            for (int step = 0; step < 40; step++)
            {
                int[] chosen = [.. Enumerable.Range(0, Count).OrderBy(_ => random.Next()).Take(3)];
                int set = chosen.Sum(i => 1 << i), wanted = set & random.Next();
                if (step % 8 == 7)
                {
                    model.AddAtMost(2, chosen.Select(i => x[i]));
                    solutions.RemoveAll(solution => (solution.Mask & set) == set);
                }
                Result result = model.Solve(new()
                {
                    Assumptions = [.. chosen.Select(i => (wanted >> i & 1) == 1 ? x[i] : !x[i])],
                    Previous = results[^random.Next(1, Math.Min(results.Count, 2) + 1)],
                    Threads = random.Next(8) == 0 ? 2 : 1,
                });
                results.Add(result);
                Assert.Equal(
                    solutions.Where(one => (one.Mask & set) == wanted).Min(one => (int?)one.Cost), (int?)result.Objective);
                bool hasSearched = result.Work > 5000;
                (solves, resumed) =
                    (solves + (hasSearched ? 1 : 0), resumed + (hasSearched && result.Statistics["presolve.runs"] == 0 ? 1 : 0));
            }
        });
        Assert.True(resumed > solves / 4 && resumed < solves, $"{resumed} of {solves} solves went on from a preparation.");
    }

    [Fact]
    public void The_best_solutions_come_in_order_from_one_preparation() => Seeded.ForAll(4, random =>
    {
        (Model model, Variable[] x, List<(int Mask, int Cost)> solutions) = Cover(random);
        Assert.Equal(
            solutions.Select(one => one.Cost).Order().Take(30),
            model.FindBest(x, 30, new() { Previous = Seasoned(model.Solve()) }).Solutions.Select(one => (int)one.Objective));
    });

    [Fact]
    public void A_bound_outlives_solves_under_other_assumptions()
    {
        (Model model, Variable[] x, _) = Cover(new(1));
        Result free = model.Solve(), other = model.Solve(new() { Assumptions = [x[0]], Previous = free });
        Assert.Equal(free.Objective, model.Solve(new() { Assumptions = [x[1]], Previous = other, WorkLimit = 0 }).Bound);
    }

    private static (Model, Variable[], List<(int Mask, int Cost)>) Cover(Random random)
    {
        var model = new Model();
        Variable[] x = model.NewVariables(Count);
        int[] costs = [.. x.Select(_ => random.Next(10, 30))];
        model.Minimize(LinearExpression.Sum(x, one => costs[one.Index] * one));
        List<int> masks = [.. Enumerable.Range(0, 1 << Count)];
        for (int row = 0; row < 40; row++)
        {
            int set = Enumerable.Range(0, 5).Aggregate(0, (all, _) => all | (1 << random.Next(Count))), least = random.Next(1, 3);
            model.AddAtLeast(least, x.Where(one => (set >> one.Index & 1) == 1));
            masks.RemoveAll(mask => int.PopCount(mask & set) < least);
        }
        return (model, x, masks.ConvertAll(mask => (mask, costs.Where((_, i) => (mask >> i & 1) == 1).Sum())));
    }
}
