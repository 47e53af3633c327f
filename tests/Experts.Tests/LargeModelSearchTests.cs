using BinaryIlp.Algebra;
using BinaryIlp.BranchAndBound;
using BinaryIlp.BranchAndBound.Covers;
using BinaryIlp.BranchAndBound.Exact;

namespace BinaryIlp.Experts.Tests;

public class LargeModelSearchTests
{
    [Fact]
    public void Small_covers_are_solved() => Seeded.ForAll(60, random =>
    {
        Problem problem = Examples.Cover(random, 12, random.Next(1, 13), dearest: random.Next(1, 30));
        problem.ObjectiveConstant = 7;
        Assert.True(LargeModelSearch.IsPlainCover(problem));
        var search = new LargeModelSearch(problem, 0, 1, null);
        search.Run(3_000_000);
        Assert.Equal(-1, problem.FirstViolatedRow(search.Solution));
        Assert.Equal((Examples.Optimum(problem), problem.Cost(search.Solution)), (search.Cost, search.Cost));
        Assert.True(search.Bound <= search.Cost);
    });

    [Fact]
    public void Any_model_gets_a_valid_bound_and_only_true_solutions() => Seeded.ForAll(400, random =>
    {
        Problem problem = Examples.General(random, random.Next(1, 7), random.Next(4), huge: random.Next(2) == 0);
        if (random.Next(4) == 0)
            problem.Objective = null;
        var search = new LargeModelSearch(problem, 0, 1, null);
        search.Run(3_000_000);
        Assert.True(Examples.Optimum(problem) is not { } optimum || search.Bound <= optimum);
        Assert.True(search.Solution is null || problem.FirstViolatedRow(search.Solution) < 0);
        Assert.True(search.Solution is not null || search.IsFinished);
    });

    [Fact]
    public void Neither_slices_nor_threads_change_the_result()
    {
        Problem problem = Examples.Cover(new(4), 40_000, 150, largest: 20, dearest: 1);
        LargeModelSearch whole = new(problem, 1, 1, null), sliced = new(problem, 1, 2, null);
        whole.Run(150_000_000);
        while (sliced.Work < 150_000_000 && !sliced.IsFinished)
            sliced.Run(1);
        Assert.Equal((whole.Work, whole.Bound), (sliced.Work, sliced.Bound));
        Assert.NotNull(whole.Solution);
        Assert.Equal(whole.Solution, sliced.Solution);
    }

    [Fact]
    public void A_wide_cover_beats_the_plain_greedy_one()
    {
        Problem problem = Examples.Cover(new(6), 5000, 300, largest: 12, dearest: 100);
        List<int> greedy = [];
        Assert.True(Covering.Complete(Examples.Relax(problem), Dense.Padded(300), greedy, new()));
        var search = new LargeModelSearch(problem, 0, 1, null);
        search.Run(100_000_000);
        Assert.True(100 * search.Cost <= 97 * greedy.Sum(j => (int)problem.Objective.Coefficient(j)));
    }

    [Fact]
    public void A_stop_ends_it_wherever_it_comes() => Seeded.ForAll(15, random =>
    {
        int polls = random.Next(60);
        var search = new LargeModelSearch(Examples.Cover(new(6), 3000, 200, largest: 20, dearest: 1), 0, 1, () => polls-- <= 0);
        search.Run(long.MaxValue);
        Assert.True(search.IsFinished);
        Assert.Equal(-1, polls);
    });
}
