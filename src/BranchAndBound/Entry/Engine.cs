using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Presolve;
using BinaryIlp.BranchAndBound.Proof;
using BinaryIlp.BranchAndBound.Reasoning;
using BinaryIlp.BranchAndBound.Scheduling;
using BinaryIlp.BranchAndBound.Stages;
using BinaryIlp.BranchAndBound.Work;

namespace BinaryIlp.BranchAndBound.Entry;

/// <summary>
/// Solves an instance: presolves it into a stage, lets the searches take turns on that, and starts a smaller stage once
/// many variables are fixed. It advances by <see cref="Step"/>, so a heuristic can run one engine inside another.
/// </summary>
internal sealed class Engine<T>(Instance<T> instance, SolveRequest request, ThreadContext context, ModelLink<T>? model)
    : INestedEngine
    where T : struct, IExact<T>
{
    private const double RestartShare = 0.25;

    private readonly ReductionChain<T> chain = new();
    private int[] firstUnits = [];
    private Stage<T>? stage;
    private Schedule<T>? schedule;
    private RowBuilder<T>? builder;
    private int lazyRowsTaken;
    private long firstRestart;

    // A nested engine's last solution, and whether its owner has yet to show it to the lazy rows.
    private bool[]? offered;
    private bool isUnjudged;

    /// <summary>Only solutions that cost at most this are wanted.</summary>
    public T? Cutoff { get; set; }

    public bool[]? Best { get; set; }

    /// <summary>Rows over the instance's variables that come on the way. The owner adds to them between steps.</summary>
    public LazyRows<T>? Lazy { get; init; }

    public bool IsFinished { get; private set; }

    bool[]? INestedEngine.Best => offered;

    bool[]? INestedEngine.Guide { set => Best = value; }

    public void Step()
    {
        if (stage?.Lazy is not null)
            TakeLazyRows(stage);
        if (IsFinished)
            return;
        if (stage is null || stage.Instance.Rows.Count == 0 || IsMostlyFixed(stage))
        {
            BeginStage();
            return;
        }
        List<Search<T>> turn = schedule!.Choose<Search<T>>();
        if (schedule.Threads > 1)
            _ = stage.Occurrences;
        try
        {
            schedule.Run();
        }
        catch (SearchStoppedException)
        {
            TakeBestSolution(turn);
            throw;
        }
        Collect(stage, turn);
    }

    /// <summary>Takes a better solution that was found elsewhere.</summary>
    public void Adopt(bool[] values)
    {
        (Best, Cutoff) = (values, instance.CostOf(values) - 1);
        if (stage is not null)
            ApplyCutoff(stage);
    }

    /// <summary>Begins with a prepared stage and these further rows, in place of the instance's rows.</summary>
    public void Resume(Prepared<T> prepared, List<Row<T>> further)
    {
        builder = new(instance.VariableCount, context, null);
        further = [.. further.Select(row => prepared.Reduction.Inward(row, builder)).OfType<Row<T>>()];
        if (further.Exists(row => row.Total < row.Degree))
        {
            Finish(null);
            return;
        }

        // A restart would lose the cores, and costs the presolve that was to be saved.
        firstRestart = request.PreparedWorkLimit / 4;
        Instance<T> inner = prepared.Instance with { Rows = [.. prepared.Instance.Rows, .. further] };
        Techniques disabled = Techniques.Components | (prepared.Cores is null ? Techniques.Cores : 0);
        stage = NewStage(inner, request.Disabled | disabled | (Lazy is null ? 0 : Techniques.Dominance), prepared.Legacy);
        stage.Cores = prepared.Cores ?? [];
        Array.ForEach(prepared.Units, unit => stage.AddUnit(unit));
        Enter(stage, prepared.Reduction, []);
    }

    private Engine<T> Nested(Instance<T> part, ThreadContext owner, int[] units, T? cutoff, int seed)
    {
        var inner = new SolveRequest
        {
            Relaxation = request.Relaxation,
            Disabled = stage!.Request.Disabled | Techniques.SubModels,
            Seed = seed,
            MemoryLimit = request.MemoryLimit / 4,
            TestRelaxation = request.TestRelaxation,
            LazyRows = request.LazyRows,
        };
        return new(part, inner, owner, null) { Cutoff = cutoff, firstUnits = units, Lazy = stage.Lazy };
    }

    private bool IsMostlyFixed(Stage<T> current) =>
        current.Uses(Techniques.Restarts) && current.Units.Count > RestartShare * current.Instance.VariableCount
        && context.Used >= firstRestart && schedule!.AllowsRestart;

    private void BeginStage()
    {
        // The lazy rows that have mattered become ordinary ones. A stage without rows had no search to tell which those are.
        List<Row<T>> promoted = stage?.Instance.Rows is [] ? [.. stage.Lazy?.Known ?? []] : stage?.ActiveLazyRows ?? [];
        Instance<T> outer = stage is null ? instance : stage.Instance with { Rows = [.. stage.Instance.Rows, .. promoted] };
        IEnumerable<Row<T>> stillLazy = stage?.Lazy?.Known.Except(promoted) ?? [];
        schedule?.Retire();
        ProofWriter? proof = context.ProofFor(outer.Origin);

        // Dominance may lose solutions that a lazy row would have needed. In a proof, it would have to keep every derived row.
        bool keepAll = request.LazyRows is not null || (proof is not null && stage is not null);
        Techniques disabled = request.Disabled | (keepAll ? Techniques.Dominance : 0)
            | (keepAll || proof is not null ? Techniques.Components : 0);
        (int[] units, T? cutoff) = stage is null ? (firstUnits, proof is null ? Cutoff : null) : ([.. stage.Units], null);
        if (Presolver.Run(outer, units, disabled, context, proof, cutoff) is not var (reduction, inner))
        {
            Finish(null);
            return;
        }
        RootLegacy<T>? legacy = stage?.Legacy?.Inward(reduction, inner.VariableCount, keepCuts: proof is null, context);
        Enter(stage = NewStage(inner, disabled, legacy), reduction, stillLazy);
    }

    private Stage<T> NewStage(Instance<T> inner, Techniques disabled, RootLegacy<T>? legacy) =>
        new(inner, request with { Disabled = disabled }, context)
        {
            Legacy = legacy,
            Lazy = Lazy is null ? null : new(Lazy.Separate is null ? null : Separate),
        };

    private void Enter(Stage<T> stage, Reduction<T> reduction, IEnumerable<Row<T>> stillLazy)
    {
        chain.Add(reduction);
        Instance<T> inner = stage.Instance;
        if (Lazy is not null)
        {
            builder ??= new(instance.VariableCount, context, null);
            foreach (Row<T> row in stillLazy)
                AddLazyRow(stage, reduction.Inward(row, builder));
            TakeLazyRows(stage);
        }
        model?.Advise(stage, chain);
        RaiseBound(stage, new(0, 0, 0));
        ApplyCutoff(stage);
        long size = 3000 + inner.CountEntries() + (4L * inner.VariableCount);
        schedule = new(size, () => stage.Cutoff, context, model?.Threads) { Spent = schedule?.Spent ?? 0 };
        if (inner.Rows.Count > 0)
            SearchList.AddAll<T>(new(stage, schedule, context, Nested));
        else if (!IsFinished && !(stage.Lazy?.BrokenBy(new bool[inner.VariableCount], context).Count > 0))
            Accept(stage, new bool[inner.VariableCount], "presolve");
    }

    private void TakeLazyRows(Stage<T> current)
    {
        bool stands = isUnjudged;
        for (; lazyRowsTaken < Lazy!.Known.Count; lazyRowsTaken++)
        {
            stands = stands && Lazy.Known[lazyRowsTaken].IsSatisfiedBy(offered);
            AddLazyRow(current, chain.Inward(Lazy.Known[lazyRowsTaken], builder!));
        }
        isUnjudged = false;
        if (stands)
            Improve(current, offered!);
    }

    private void AddLazyRow(Stage<T> current, Row<T>? row)
    {
        if (row is null)
            return;
        bool holds = row.Total >= row.Degree;
        for (int k = 0; holds && k < row.Length && row.Coefficients[k] > row.Total - row.Degree; k++)
            holds = current.AddUnit(row.Literals[k]);
        if (holds)
            current.Lazy!.Add(row);
        else
            Finish(null);
    }

    private List<Row<T>> Separate(double[] point, ThreadContext owner)
    {
        owner.Count(2L * instance.VariableCount * chain.Links.Count);
        List<Row<T>> rows = Lazy!.Separate!(chain.Outward(point), owner);
        RowBuilder<T>? own = rows.Count == 0 ? null : new(instance.VariableCount, owner, null);
        return [.. rows.Select(row => chain.Inward(row, own!)).OfType<Row<T>>()];
    }

    private void Collect(Stage<T> current, List<Search<T>> turn)
    {
        bool refuted = false;
        foreach (Search<T> search in turn)
        {
            search.Publish();
            refuted |= search.Refuted;
            foreach (int unit in search.Units)
                refuted |= !current.AddUnit(unit);
            foreach (Row<T> row in search.Rows)
                current.SharedRows.Add((row, search));
            if (search.Bound is { } bound && bound.Value > current.Bound.Value)
                RaiseBound(current, bound);
        }
        if (refuted && !turn.Exists(search => search.Solution is not null))
            Finish(null);
        TakeBestSolution(turn);
        schedule!.Review();
        if (!IsFinished && (refuted || current.Bound.Value > current.Cutoff))
            Finish(refuted ? null : current.Bound);
        foreach (Search<T> search in turn)
            search.ClearFindings();
    }

    private void TakeBestSolution(List<Search<T>> turn)
    {
        Search<T>? finder = null;
        foreach (Search<T> search in turn)
        {
            if (search.Solution is null)
                continue;
            if (finder is null || stage!.Instance.CostOf(search.Solution) < stage.Instance.CostOf(finder.Solution))
                finder = search;
        }
        if (finder is not null && !Accept(stage!, finder.Solution!, finder.Name))
            finder.WithdrawSolution();
    }

    /// <summary>Returns false if a lazy row rejects the solution, or still may.</summary>
    private bool Accept(Stage<T> current, bool[] inner, string finder)
    {
        offered = chain.Outward(inner);
        context.Count(4L * offered.Length);
        isUnjudged = model is null && Lazy is not null;
        if (isUnjudged || model?.Submit(offered, finder) == false)
            return false;
        Improve(current, offered);
        return true;
    }

    private void Improve(Stage<T> current, bool[] values)
    {
        (Best, Cutoff) = (values, instance.CostOf(values) - 1);
        ApplyCutoff(current);
    }

    private void ApplyCutoff(Stage<T> current)
    {
        if (Cutoff is not { } outer)
            return;
        T inner = ExactMath.DivideDown(outer - chain.Offset, chain.Unit);
        if (inner < 0 || (inner < current.Cutoff && current.Instance.Budget is null))
            current.SetCutoff(inner, model?.InnerCutoff(chain) ?? 0);
        current.Incumbent = Best is null ? null : chain.Inward(Best);
        if (inner < 0)
            Finish(null);
    }

    private void RaiseBound(Stage<T> current, ProvenBound<T> bound)
    {
        current.Bound = bound;
        if (current.Instance.Budget is null || bound.Value == 0)
            model?.RaiseBound(chain, bound);
    }

    private void Finish(ProvenBound<T>? exceeding)
    {
        IsFinished = true;
        model?.Refute(exceeding, stage?.CutoffRow.Id ?? 0);
    }
}
