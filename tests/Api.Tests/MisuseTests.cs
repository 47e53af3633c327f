namespace BinaryIlp.Tests.Api;

public class MisuseTests
{
    private readonly Model model = new();
    private readonly Variable own;
    private readonly Variable foreign = new Model().NewVariable("stranger");

    public MisuseTests() => own = model.NewVariable("own");

    [Fact]
    public void A_variable_of_another_model_is_named_and_leaves_no_trace()
    {
        Result result = model.Solve();
        Action[] uses =
        [
            () => _ = (own + foreign).Variables,
            () => model.Add(own >= foreign),
            () => model.AddIf(foreign, own == 1),
            () => model.AddClause(own, foreign),
            () => model.AddSoft(foreign == 1, 1),
            () => model.NewXor(own, own, foreign),
            () => model.NewIndicator(foreign == 1),
            () => model.Minimize(foreign),
            () => model.Solve(new() { Assumptions = [foreign] }),
            () => model.Solve(new() { Hint = [foreign] }),
            () => model.Solve(new() { Priorities = new Dictionary<Variable, int> { [foreign] = 1 } }),
            () => model.Enumerate([foreign]),
            () => _ = result[foreign],
            () => result.ValueOf(2 * foreign),
        ];
        Assert.All(uses, use => Assert.Contains("belongs to another model", Assert.Throws<ArgumentException>(use).Message));
        Assert.Equal((1, 0, 0), (model.VariableCount, model.RowCount, model.Problem.Terms.Count));
    }

    [Fact]
    public void Unassigned_values_are_refused()
    {
        Assert.Contains("NewVariable", Assert.Throws<InvalidOperationException>(() => model.AddClause(new Variable[1])).Message);
        Assert.Contains("comparison", Assert.Throws<ArgumentException>(() => model.Add(default)).Message);
    }

    [Fact]
    public void Reading_a_missing_value_says_what_to_do()
    {
        Result early = model.Solve();
        Variable late = model.NewVariable("late");
        Assert.Contains("Solve the model again", Assert.Throws<ArgumentException>(() => early[late]).Message);
        Result none = model.Solve(new() { Assumptions = [own, !own] });
        Assert.Contains("Model.Explain", Assert.Throws<InvalidOperationException>(() => none[own]).Message);
    }

    [Fact]
    public void Bad_options_are_named()
    {
        (string Name, SolveOptions Options)[] cases =
        [
            ("WorkLimit", new() { WorkLimit = -1 }),
            ("TimeLimit", new() { TimeLimit = TimeSpan.FromSeconds(-1) }),
            ("MemoryLimit", new() { MemoryLimit = 0 }),
            ("Gap", new() { Gap = double.NaN }),
            ("Threads", new() { Threads = 0 }),
            ("Relaxation", new() { Relaxation = (Relaxation)9 }),
            ("Previous", new() { Previous = new Model().Solve() }),
        ];
        Assert.All(cases, bad =>
            Assert.Contains(bad.Name, Assert.Throws<ArgumentException>(() => model.Solve(bad.Options)).Message));
    }

    [Fact]
    public void A_callback_cannot_change_the_model_and_its_exception_leaves_it_usable()
    {
        var meddling = new SolveOptions { OnSolution = _ => model.Add(own == 1) };
        Assert.Contains("AddLazy", Assert.Throws<InvalidOperationException>(() => model.Solve(meddling)).Message);
        model.Add(own == 0);
        Assert.False(model.Solve()[own]);
    }

    [Fact]
    public void What_lazy_rows_cannot_do_is_refused()
    {
        model.AddLazy(_ => [own != 1]);
        Assert.Contains("!=", Assert.Throws<ArgumentException>(() => model.Solve()).Message);
        Assert.Contains("proof", Assert.Throws<ArgumentException>(() => model.Solve(new() { Proof = Stream.Null })).Message);
    }

    [Fact]
    public void A_later_objective_needs_a_first() =>
        Assert.Contains("Minimize", Assert.Throws<InvalidOperationException>(() => model.ThenMaximize(own)).Message);
}
