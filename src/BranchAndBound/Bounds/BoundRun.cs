using BinaryIlp.Algebra;
using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Reasoning;
using BinaryIlp.Experts;
using BinaryIlp.Experts.Packing;

namespace BinaryIlp.BranchAndBound.Bounds;

/// <summary>
/// Bounds a problem by its linear relaxation: chooses a method, runs it until it is accurate enough, and certifies.
/// </summary>
internal sealed class BoundRun
{
    /// <summary>A run has stalled when this many times its steps so far have not lowered its error by a tenth.</summary>
    private const int Patience = 16;
    private const int LeastStepsToStall = 100_000;

    /// <summary>
    /// The gradient step is the cheapest. A program that needs more of them is ill-conditioned, which a factor mends.
    /// </summary>
    private const int GradientSteps = 10_000;

    /// <summary>The steps between two rounds of a decomposition.</summary>
    private const int RoundSteps = 2000;

    private readonly BoundRequest request;
    private readonly RelaxedProblem relaxed;
    private readonly LinearProgram<float> program;
    private readonly Effort effort;
    private readonly SurrogateBound best;
    private float[]? inherited;
    private float[] point;
    private Accuracy accuracy;
    private long steps;

    private BoundRun(RelaxedProblem relaxed, BoundRequest request, Effort effort)
    {
        (this.relaxed, this.request, this.effort, program) = (relaxed, request, effort, relaxed.Program);
        best = relaxed.NewBound(effort);
        point = Array.ConvertAll(program.Costs, cost => cost < 0 ? 1f : 0f);
        accuracy = Accuracy.Of(program, point, best, relaxed.CostUnit, new());
    }

    public double Epsilon => request.Epsilon ?? request.Method switch
    {
        BoundMethodKind.Experts or BoundMethodKind.Young => 0.01,
        BoundMethodKind.Decompose => 0.0001,
        _ => 0.001,
    };

    /// <exception cref="NotSupportedException">The method that was asked for does not fit the problem.</exception>
    public static BoundOutcome Solve(Problem problem, BoundRequest request)
    {
        Effort? effort = null;
        effort = new(request.Threads, () => effort!.Work >= request.WorkLimit || request.Stop?.Invoke() == true);
        BoundRun run;
        try
        {
            run = new(new(problem, effort), request, effort);
        }
        catch (OperationCanceledException) when (effort.IsStopped)
        {
            return new(BoundStop.Limit, Certificate.OfBox(problem), Dense.Padded(problem.VariableCount), null, 0, effort.Work);
        }
        BoundOutcome outcome = run.Solve();
        return request.Method != BoundMethodKind.Decompose || outcome.Stop is BoundStop.Limit or BoundStop.Infeasible ? outcome
            : Normaliser.Fits<Narrow>(problem) ? new Decomposition<Narrow>(problem, effort).Improve(run, outcome)
            : new Decomposition<Wide>(problem, effort).Improve(run, outcome);
    }

    /// <summary>The best multipliers in the program's units, one for each of the problem's rows.</summary>
    public double[] MultipliersByRow()
    {
        var multipliers = new double[relaxed.Problem.RowCount];
        for (int i = 0; i < program.RowCount; i++)
            multipliers[relaxed.RowOf(i)] = best.Multipliers[i];
        return multipliers;
    }

    /// <summary>A run on other rows over the same variables, from this point and multipliers for the first rows.</summary>
    public BoundRun ContinueWith(Problem problem, List<double> multipliers)
    {
        var next = new BoundRun(new(problem, effort), request, effort) { point = point, steps = steps };
        next.inherited = Dense.Padded(next.program.RowCount);
        for (int i = 0; i < next.program.RowCount && next.relaxed.RowOf(i) < multipliers.Count; i++)
            next.inherited[i] = (float)multipliers[next.relaxed.RowOf(i)];
        next.accuracy = Accuracy.Of(next.program, point, next.best, relaxed.CostUnit, effort);
        return next;
    }

    public BoundOutcome Solve()
    {
        BoundStop stop;
        try
        {
            stop = relaxed.ImpossibleRow is null ? Iterate() : BoundStop.Infeasible;
        }
        catch (OperationCanceledException) when (effort.IsStopped)
        {
            stop = BoundStop.Limit;
        }
        Certificate certificate = relaxed.Certify(best.Multipliers, best.IsRay, new());
        if (certificate.IsRefutation)
            return new(BoundStop.Infeasible, certificate, point, null, steps, effort.Work);

        // Rounding can leave multipliers worse than none.
        Certificate box = Certificate.OfBox(relaxed.Problem);
        return new(stop, box.IsStrongerThan(certificate) ? box : certificate, point, accuracy.Violation, steps, effort.Work);
    }

    private BoundStop Iterate()
    {
        if (request.Method == BoundMethodKind.Young)
            return RunYoung();
        if (program.RowCount == 0)
            return BoundStop.Converged;
        if (inherited is not null)
        {
            best.Try(inherited);
            return RunRound(RoundSteps);
        }
        bool alone = request.Method == BoundMethodKind.Experts;
        var experts = new ExpertsMethod(program, best, effort, workingSet: WorkingSet.Pays(program));
        if (request.KnownBound is { } known)
            experts.OutsideBound = relaxed.ValueOf(known);
        BoundStop stop = Run(experts, alone ? long.MaxValue : ExpertsMethod.OpeningSteps);
        if (alone || stop != BoundStop.Limit)
            return stop;
        if (request.Method == BoundMethodKind.Reflect)
            return Run(Pricing(CoreSolvers.Reflection(request.MemoryLimit, effort)));
        if (request.Method == BoundMethodKind.Decompose)
            return RunRound(GradientSteps);
        stop = Run(Pricing(null), GradientSteps);
        return stop == BoundStop.Limit ? Run(Pricing(CoreSolvers.ReflectionIfItPays(request.MemoryLimit, effort))) : stop;
    }

    /// <summary>A decomposition needs a point near the optimum, and goes on from it even if it is not quite there.</summary>
    private BoundStop RunRound(int stepLimit) =>
        Run(Pricing(CoreSolvers.ReflectionIfItPays(request.MemoryLimit, effort)), stepLimit) is not BoundStop.Limit and var stop
            ? stop
            : BoundStop.Stalled;

    private PricingMethod Pricing(CoreSolverFactory? factory) => new(program, best, effort, point, best.Multipliers, factory);

    private BoundStop RunYoung()
    {
        var form = new PositiveForm(program);
        if (form.MixedRow is { } row)
        {
            throw new NotSupportedException(
                "Young's algorithms take only packing and covering rows, " +
                $"but row {relaxed.RowOf(row) + 1} has coefficients of both signs.");
        }
        if (form.HasCosts && form.HasProfits)
            throw new NotSupportedException("Young's algorithms take only costs or only profits, but the objective has both.");
        return program.RowCount == 0 ? BoundStop.Converged : Run(new YoungMethod(program, form, best, effort));
    }

    /// <summary>Returns <see cref="BoundStop.Limit"/> only for the step limit. The caller's limits throw.</summary>
    private BoundStop Run(IBoundMethod method, long stepLimit = long.MaxValue)
    {
        long earlierSteps = steps, rounds = 0, improvedAt = 0;
        double record = double.PositiveInfinity;
        while (method.Steps < stepLimit)
        {
            bool going = method.Advance();
            steps = earlierSteps + method.Steps;
            if (best.IsRay)
                return BoundStop.Infeasible;
            float[] latest = method.Point();
            (accuracy, point) = (Accuracy.Of(program, latest, best, relaxed.CostUnit, effort), latest);
            request.OnProgress?.Invoke(
                new(method.Name, steps, relaxed.CostOf(best.Value), relaxed.CostOf(accuracy.Cost), accuracy.Violation));
            if (accuracy.Error <= Epsilon)
                return BoundStop.Converged;
            rounds++;
            if (accuracy.Error < 0.9 * record)
                (record, improvedAt) = (accuracy.Error, rounds);
            if (!going || (method is not YoungMethod && method.Steps > LeastStepsToStall && rounds > Patience * improvedAt))
                return BoundStop.Stalled;
        }
        return BoundStop.Limit;
    }
}
