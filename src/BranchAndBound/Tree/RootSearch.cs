using BinaryIlp.Projection;

namespace BinaryIlp.BranchAndBound;

/// <summary>The rows that the tree relaxes, cuts included, and how to get a relaxation of them.</summary>
/// <param name="Batch">The lanes on the root's factor, if the relaxation is the reflection step.</param>
internal sealed record SolvedRoot<T>(RelaxedRows<T> Rows, Func<Worker, IRelaxation> CreateRelaxation, ReflectionBatch? Batch = null, object? Start = null)
    where T : struct, IExact<T>;

/// <summary>
/// Solves the root's relaxation by reflection, strengthens it with rounds of cuts, and hands it to the tree. Afterwards
/// it wakes for each new cutoff, under which the same multipliers fix more variables.
/// </summary>
internal sealed class RootSearch<T>(Stage<T> stage, Worker worker) : Search<T>(stage, worker, "root")
    where T : struct, IExact<T>
{
    private static readonly int MostRounds = (int)Tune.Get("ROUNDS", 30), FirstSteps = (int)Tune.Get("RSTEPS", 3000), RoundSteps = (int)Tune.Get("CSTEPS", 600);
    private static readonly double Tolerance = Tune.Get("RTOL", 0.02), RootResidual = Tune.Get("RRES", 0.02), Stall = Tune.Get("STALL", 0.02), FloatLimit = Tune.Get("FLOATLIM", 2e4);

    private readonly List<Row<T>> cuts = [];
    private IEnumerator<bool>? script;
    private Domain<T> domain = null!;
    private RelaxedRows<T> rows = null!;
    private ReflectionSolver? solver;
    private Surrogate<T> surrogate = null!;
    private Row<T>? certifiedFor;
    private RootAdvice? advice;
    private SolvedRoot<T>? solved;
    private int unitsTaken, unitsGiven;

    public override bool IsReady => solved is null || (solver is not null && certifiedFor != Stage.CutoffRow);

    private double Gap => Math.Max(1e-9, Math.Min(rows.ToFloat(Stage.Cutoff + 1) - solver!.BestBound, 1 + (0.1 * Math.Abs(solver.BestBound))));

    public override void Run(long until)
    {
        domain ??= new(Stage.Occurrences, Worker);
        script ??= Script().GetEnumerator();
        Refuted = !Stage.Refresh(domain, ref unitsTaken);
        if (!Refuted && solver is not null && certifiedFor is not null && certifiedFor != Stage.CutoffRow)
            Certify();
        while (!Refuted && Solution is null && script.MoveNext() && Worker.Used < until && Units.Count == 0)
        {
        }
    }

    public override void Publish() => (Stage.Advice, Stage.Root) = (advice, solved);

    private IEnumerable<bool> Script()
    {
        rows = new(Stage, Stage.Instance.Rows, Worker);
        yield return true;
        if (RelaxationChoice.Analyse(Stage, rows, Worker) is not { } system)
        {
            solved = new(rows, RelaxationChoice.WithoutReflection(Stage, rows));
            yield break;
        }
        yield return true;
        Factor(system);
        foreach (bool pause in Converge(FirstSteps))
            yield return pause;

        var pool = new CutPool<T>(Stage, domain, Worker, Proof);
        long firstStepWork = system.StepWork;
        for (int round = 0, stalls = 0; round < MostRounds && stalls < 2 && Stage.Uses(Techniques.Cuts); round++)
        {
            (double before, double gap) = (solver!.BestBound, Gap);
            List<Row<T>> found = pool.Separate(rows, advice!.Point, solver.Multipliers);
            yield return true;
            if (found.Count == 0 || !Resolve(found, 3 * firstStepWork + 5000))
                break;
            foreach (bool pause in Converge(RoundSteps))
                yield return pause;
            stalls = solver.BestBound - before < Stall * gap ? stalls + 1 : 0;
        }
        if (cuts.Count > 0 && Resolve([], long.MaxValue))
        {
            foreach (bool pause in Converge(RoundSteps / 4))
                yield return pause;
        }
        Worker.Statistics[Counter.TreeCuts] += cuts.Count;

        // Single precision is twice as fast, and enough where a unit of cost is not lost beside the bound.
        system = solver!.Batch.System;
        ReflectionBatch batch = Math.Abs(solver.BestBound) > FloatLimit * Math.Max(1, Gap / 100) ? ReflectionBatch.Create<Double8, double>(system, Worker.Spend)
            : Tune.Get("LANES", 8) == 16 ? ReflectionBatch.Create<Float16, float>(system, Worker.Spend)
            : ReflectionBatch.Create<Float8, float>(system, Worker.Spend);
        solved = new(rows, crew => new ReflectionAdvisor(batch.Sibling(), crew), batch, solver.Batch.Save(0));
    }

    private void Factor(ReflectionSystem system)
    {
        solver = new(system, Worker.Spend);
        surrogate = new(Stage, rows, Worker, Proof);
        Worker.Statistics[Counter.ReflectFactorisations]++;
        Worker.Statistics[Counter.FactorEntries] = Math.Max(Worker.Statistics[Counter.FactorEntries], system.Pattern.EntryCount);
    }

    /// <summary>Drops the idle cuts, adds new ones, and refactors with a warm start. Returns false if that costs too much.</summary>
    private bool Resolve(List<Row<T>> found, long largestStepWork)
    {
        var multiplierOf = new Dictionary<Row<T>, double>();
        for (int i = 0; i < rows.Rows.Count; i++)
            multiplierOf[rows.Rows[i]] = solver!.Multipliers[i];
        double negligible = 1e-4 * Gap;
        List<Row<T>> kept = cuts.FindAll(cut => !multiplierOf.TryGetValue(cut, out double multiplier) || Math.Abs(multiplier) > negligible);
        var next = new RelaxedRows<T>(Stage, [.. Stage.Instance.Rows, .. kept, .. found], Worker);
        if (RelaxationChoice.Analyse(Stage, next, Worker) is not { } system || system.StepWork > largestStepWork)
            return false;

        foreach (Row<T> idle in Proof is null ? [] : cuts.Except(kept))
            Proof!.Delete(idle.Id);
        cuts.Clear();
        cuts.AddRange([.. kept, .. found]);
        double stepSize = solver!.Batch.StepSize(0);
        rows = next;
        Factor(system);
        solver.Start(advice!.Point, [.. rows.Rows.ConvertAll(multiplierOf.GetValueOrDefault)], stepSize);
        return true;
    }

    private IEnumerable<bool> Converge(int mostSteps)
    {
        for (int steps = 0, nextCertificate = 64, mirrored = 0; steps < mostSteps; steps += 8)
        {
            for (; mirrored < domain.Count; mirrored++)
                solver!.Batch.SetBox(0, Lit.Variable(domain.Trail[mirrored]), Lit.IsNegated(domain.Trail[mirrored]) ? 0 : 1);
            solver!.Solve(8, 0);
            Worker.Statistics[Counter.ReflectProjections] += 8;
            LaneReport report = solver.Last;
            bool accurate = Math.Abs(report.Estimate - solver.BestBound) <= Tolerance * Gap || !Stage.HasObjective;
            if (accurate && report.Residual <= RootResidual && steps >= 16)
                break;
            if (steps >= nextCertificate || report.LooksInfeasible || report.Bound > rows.ToFloat(Stage.Cutoff))
            {
                nextCertificate = 2 * Math.Max(steps, 32);
                Certify();
            }
            yield return true;
        }
        Certify();
        if (Tune.Get("TRACE", 0) > 0)
            Console.Error.WriteLine($"  root: rows {rows.Rows.Count} cols {rows.Program.ColumnCount} nnz {rows.Program.Rows.EntryCount} L {solver!.Batch.System.Pattern.EntryCount} cuts {cuts.Count} {solver.Last} best {solver.BestBound} sigma {solver.Batch.StepSize(0)} cutoff {Stage.Cutoff} units {domain.Count} work {Worker.Used}");
        yield return true;
    }

    /// <summary>Turns the best multipliers into an exact bound and fixings, and the point into advice and a solution.</summary>
    private void Certify()
    {
        certifiedFor = Stage.CutoffRow;
        surrogate.Combine(solver!.Multipliers, solver.Last.LooksInfeasible);
        long withoutCutoff = surrogate.Builder.Commit();
        Refuted = !surrogate.Apply(domain);
        if (!Refuted && surrogate.Bound > (Bound ?? Stage.Bound).Value)
            Bound = new(surrogate.Bound, withoutCutoff, surrogate.Scale);
        Worker.Statistics[Refuted ? Counter.ReflectPrunings : Counter.ReflectFixings] += Refuted ? 1 : surrogate.Fixings.Count;
        long dense = Refuted || surrogate.Fixings.Count > 0 ? surrogate.Builder.CommitAsNewRow() : 0;
        foreach (int literal in surrogate.Fixings)
            domain.Assign(literal);
        if (Refuted = Refuted || !domain.Propagate())
            return;
        for (; unitsGiven < domain.Count; unitsGiven++)
        {
            if (Stage.IsUnit(domain.Trail[unitsGiven]))
                continue;
            Proof?.Clause(domain.Trail[unitsGiven]);
            Units.Add(domain.Trail[unitsGiven]);
        }
        if (dense != 0)
            Proof!.Delete(dense);

        advice = new([.. solver.Point], new double[Stage.Instance.VariableCount], solver.BestBound);
        for (int v = 0; v < advice.ReducedCost.Length && surrogate.Scale > 0; v++)
            advice.ReducedCost[v] = T.Ratio(surrogate.Builder.Coefficient(Lit.Negative(v)), surrogate.Scale * rows.CostUnit);
        if (Rounding.Complete(domain, advice.Point, Worker) is { } values)
            Offer(values);
    }
}
