using BinaryIlp.BranchAndBound;

namespace BinaryIlp.Tests.Api;

public class ControlTests
{
    /// <summary>A knapsack with three capacities, to be maximised.</summary>
    internal static (Model Model, Variable[] Items) Knapsack(int seed, int size)
    {
        var random = new Random(seed);
        var model = new Model();
        Variable[] items = model.NewVariables(size);
        for (int row = 0; row < 3; row++)
            model.Add(LinearExpression.Sum(items, item => random.Next(10, 90) * item) <= 20 * size);
        model.Maximize(LinearExpression.Sum(items, item => random.Next(10, 90) * item));
        return (model, items);
    }

    [Fact]
    public void Public_enums_match_those_of_the_engine()
    {
        Assert.Equal(Enum.GetNames<OutcomeStatus>(), Enum.GetNames<SolveStatus>());
        Assert.Equal(Enum.GetNames<RelaxationKind>(), Enum.GetNames<Relaxation>());
        Assert.Equal(Enum.GetNames<StopCause>().Select(name => name.Replace("OutOfMemory", "MemoryLimit")),
            Enum.GetNames<StopReason>());
    }

    [Fact]
    public async Task Eight_threads_at_once_give_what_they_give_one_at_a_time()
    {
        Model shared = Knapsack(0, 30).Model;
        string Run(int job)
        {
            Model model = job % 2 == 0 ? shared : Knapsack(job, 30).Model;
            Result result = model.Solve(new() { Seed = job, WorkLimit = job % 3 == 0 ? 20_000 : null });
            return $"{result} {result.Work} {string.Concat(result.Outcome.Solution ?? [])}";
        }

        using var start = new Barrier(8);
        string[][] together = await Task.WhenAll(Enumerable.Range(0, 8).Select(thread => Task.Factory.StartNew(
            () =>
            {
                start.SignalAndWait();
                return Enumerable.Range(4 * thread, 4).Select(Run).ToArray();
            },
            TaskCreationOptions.LongRunning)));
        Assert.Equal(Enumerable.Range(0, 32).Select(Run), together.SelectMany(results => results));
    }

    [Fact]
    public void Cancelling_from_a_callback_keeps_the_solution_and_a_valid_bound()
    {
        Model model = Knapsack(1, 50).Model;
        using var source = new CancellationTokenSource();
        Result stopped = model.Solve(new() { OnSolution = _ => source.Cancel() }, source.Token);
        Assert.Equal((SolveStatus.Feasible, StopReason.Cancelled), (stopped.Status, stopped.StopReason));
        Assert.InRange(model.Solve().Objective.Value, stopped.Objective.Value, stopped.Bound.Value);
    }

    [Fact]
    public void Progress_is_in_the_sense_of_the_objective()
    {
        var progress = new Recorder();
        Result result = Knapsack(2, 14).Model.Solve(new() { Progress = progress });
        Assert.Equal(result.Objective, progress.Last().Objective);
        Assert.DoesNotContain(progress, report => report.Bound < result.Objective || report.Objective > result.Objective);
    }

    [Fact]
    public void Limits_cover_a_whole_enumeration()
    {
        (Model model, Variable[] items) = Knapsack(3, 10);
        Enumeration full = model.FindBest(items, 40);
        Enumeration half = model.FindBest(items, 40, new() { WorkLimit = full.Work / 2 });
        Assert.Equal(StopReason.WorkLimit, half.StopReason);
        Assert.InRange(half.Solutions.Count, 2, 39);
        Assert.Equal(
            full.Solutions.Take(half.Solutions.Count - 1).Select(solution => solution.Objective),
            half.Solutions.SkipLast(1).Select(solution => solution.Objective));
        Assert.Equal(StopReason.TimeLimit, model.Enumerate(items, options: new() { TimeLimit = TimeSpan.Zero }).StopReason);
    }

    [Fact]
    public void Work_per_listed_solution_does_not_grow_with_their_number()
    {
        var model = new Model();
        Variable[] free = model.NewVariables(12);
        Enumeration few = model.Enumerate(free, 256), all = model.Enumerate(free);
        Assert.Equal(4096, all.Solutions.Select(solution => string.Concat(solution.Values)).Distinct().Count());
        Assert.InRange(all.Work, 0, 3 * 16 * few.Work);
    }

    [Fact]
    public void A_previous_result_passes_on_what_still_holds()
    {
        (Model model, Variable[] items) = Knapsack(4, 12);
        model.AddLazy(candidate => items.Count(item => candidate[item]) > 2 ? [LinearExpression.Sum(items) <= 2] : []);
        Result first = model.Solve();
        Result again = model.Solve(new() { Previous = first });
        Assert.Equal(first.Objective, again.Objective);
        Assert.Equal(-first.Objective, again.Run.Request.KnownBound);
        Assert.NotEmpty(first.Run.Learned);
        Assert.Empty(again.Run.Learned);

        Result impossible = model.Solve(new() { Assumptions = items[..3] });
        Result known = model.Solve(new() { Assumptions = items[..4], Previous = impossible });
        Assert.Equal((SolveStatus.Infeasible, 0), (known.Status, known.Work));
    }

    [Fact]
    public void A_long_chain_is_explained_link_by_link()
    {
        var model = new Model();
        Variable[] links = model.NewVariables(200);
        for (int i = 1; i < links.Length; i++)
            model.AddImplication(links[i - 1], links[i], $"link {i}");
        var options = new SolveOptions { Assumptions = [links[0], !links[^1]] };
        Explanation why = model.Explain(options);
        Assert.Equal((199, 2, true), (why.Names.Count, why.Assumptions.Count, why.IsMinimal));
    }

    private sealed class Recorder : List<SolveProgress>, IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => Add(value);
    }
}
