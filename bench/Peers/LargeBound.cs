using System.Diagnostics;
using System.Globalization;
using BinaryIlp.Algebra;
using BinaryIlp.BranchAndBound;
using BinaryIlp.BranchAndBound.Bounds;
using BinaryIlp.Experts;
using Google.OrTools.LinearSolver;
using LpSolver = Google.OrTools.LinearSolver.Solver;

namespace BinaryIlp.Peers;

/// <summary>
/// The time to a point that is at most 4.5% infeasible and a bound within 1% of the relaxation's value, on the large cover.
/// Each clock starts from a model in memory. The peers' multipliers and points are judged as ours are.
/// </summary>
internal static class LargeBound
{
    private const double MostViolation = 0.045;
    private const double LeastShare = 0.99;
    private const int Threads = 2;

    /// <summary>PDLP stops by the gap over the sum of both objectives, so this is 1%. Our run must meet it too.</summary>
    private const double Gap = 0.005;

    /// <summary>The box makes any multipliers a bound, so there is no dual residual to wait for.</summary>
    private static readonly string PdlpParameters = $$"""
        num_threads: {{Threads}}
        termination_check_frequency: 32
        handle_some_primal_gradients_on_finite_bounds_as_residuals: false
        termination_criteria {
          optimality_norm: OPTIMALITY_NORM_L_INF
          detailed_optimality_criteria {
            eps_optimal_primal_residual_absolute: {{MostViolation}} eps_optimal_primal_residual_relative: 0
            eps_optimal_dual_residual_absolute: 1e9 eps_optimal_dual_residual_relative: 0
            eps_optimal_objective_gap_absolute: 0 eps_optimal_objective_gap_relative: {{Gap}}
          }
        }
        """;

    public static int Run(string[] args)
    {
        if (args.Length is 0 or > 2 || !double.TryParse(args[0], CultureInfo.InvariantCulture, out double cap) || cap <= 0)
        {
            Console.Error.WriteLine("Arguments: CAP-IN-SECONDS [SCALE]");
            return 2;
        }
        var cover = new RouteCover(RouteCover.Scale(args, 1), seed: 1);
        Problem problem = cover.ToProblem();
        double optimum = (double)BoundRun.Solve(problem, new() { Epsilon = 5e-4, Threads = Threads }).Certificate.Bound!.Value;
        Console.WriteLine($"{cover}. The relaxation's value is {optimum:N0}, to 0.05%.\n");
        Console.WriteLine("| solver | seconds | times ours | bound's share | violation |\n|---|---|---|---|---|");

        bool reached = false;
        var clock = Stopwatch.StartNew();
        BoundOutcome ours = BoundRun.Solve(problem, new()
        {
            Threads = Threads,
            OnProgress = report => reached = report.Violation <= MostViolation && report.Bound >= LeastShare * optimum
                && Math.Abs(report.Cost - report.Bound) <= Gap * (report.Cost + report.Bound),
            Stop = () => reached,
        });
        double seconds = clock.Elapsed.TotalSeconds;
        Console.WriteLine(
            $"| BinaryIlp | {seconds:F2} | 1 | {(double)ours.Certificate.Bound!.Value / optimum:F4} | {ours.Violation:F4} |");
        foreach ((string name, string parameters) in new[] { ("PDLP", PdlpParameters), ("GLOP", "") })
        {
            (double time, double? bound, double violation) = Peer(name, parameters, cover, problem, cap);
            string accuracy = bound is null ? "stopped at the cap |" : $"{bound / optimum:F4} | {violation:F4}";
            Console.WriteLine($"| {name} | {time:F2} | {time / seconds:F1} | {accuracy} |");
        }
        return 0;
    }

    private static (double Seconds, double? Bound, double Violation) Peer(
        string name, string parameters, RouteCover cover, Problem problem, double cap)
    {
        using LpSolver solver = LpSolver.CreateSolver(name);
        if (!solver.SetSolverSpecificParametersAsString(parameters))
            throw new InvalidOperationException($"{name} refused its parameters.");
        solver.SetTimeLimit((long)(1000 * cap));
        Google.OrTools.LinearSolver.Constraint[] rows =
            [.. Enumerable.Range(0, problem.RowCount).Select(_ => solver.MakeConstraint(1, double.PositiveInfinity))];
        var columns = new Google.OrTools.LinearSolver.Variable[cover.Costs.Length];
        Objective objective = solver.Objective();
        for (int j = 0; j < columns.Length; j++)
        {
            objective.SetCoefficient(columns[j] = solver.MakeNumVar(0, 1, ""), cover.Costs[j]);
            foreach (int row in cover.Routes[j])
                rows[row].SetCoefficient(columns[j], 1);
        }
        objective.SetMinimization();

        var clock = Stopwatch.StartNew();
        LpSolver.ResultStatus status = solver.Solve();
        double seconds = clock.Elapsed.TotalSeconds;
        if (status != LpSolver.ResultStatus.OPTIMAL)
            return seconds >= 0.95 * cap ? (cap, null, 0) : throw new InvalidOperationException($"{name} ended as {status}.");

        var relaxed = new RelaxedProblem(problem, new());
        SurrogateBound best = relaxed.NewBound(new());
        float[] multipliers = Dense.Padded(rows.Length);
        for (int i = 0; i < rows.Length; i++)
            multipliers[i] = (float)Math.Max(0, rows[i].DualValue());
        best.Try(multipliers);
        double[] activities = relaxed.Program.Activities([.. columns.Select(column => (float)column.SolutionValue())], new());
        return (Math.Min(seconds, cap), relaxed.CostOf(best.Value), Math.Max(0, 1 - activities.Min()));
    }
}
