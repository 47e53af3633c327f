using System.Diagnostics;
using BinaryIlp.BranchAndBound;
using Google.OrTools.Sat;

namespace BinaryIlp.Peers.Corpus;

internal static class CpSatPeer
{
    /// <summary>Without the higher linearisation level, one worker cannot finish even small set covers.</summary>
    public const string OneWorker = "num_workers:1 linearization_level:2";

    public const string EightWorkers = "num_workers:8";

    /// <summary>The answer and the time inside the solve call.</summary>
    /// <exception cref="OverflowException">The model's numbers are too large for CP-SAT.</exception>
    public static (SolveOutcome Outcome, TimeSpan Time) Solve(
        Problem problem, string parameters, TimeSpan limit, WholeColumns? columns = null)
    {
        columns ??= new(problem.VariableCount);
        var model = new CpModel();
        foreach (long upper in columns.UpperBounds)
            model.Model.Variables.Add(new IntegerVariableProto { Domain = { 0, upper } });
        for (int row = 0; row < problem.RowCount; row++)
        {
            LinearRow sum = columns.Restate(LinearRow.Of(problem, row, long.MaxValue));
            long least = problem.Sense(row) == RowSense.AtMost ? long.MinValue : -sum.Constant;
            long most = problem.Sense(row) == RowSense.AtLeast ? long.MaxValue : -sum.Constant;
            var linear = new LinearConstraintProto { Vars = { sum.Variables }, Coeffs = { sum.Coefficients } };
            linear.Domain.AddRange([least, most]);
            model.Model.Constraints.Add(new ConstraintProto { Linear = linear });
        }
        LinearRow? objective = problem.Objective is { } terms
            ? columns.Restate(LinearRow.Of(terms, 0, terms.Count, 0, long.MaxValue))
            : null;
        if (objective is not null)
            model.Model.Objective = new CpObjectiveProto { Vars = { objective.Variables }, Coeffs = { objective.Coefficients } };

        using var solver = new CpSolver();
        solver.StringParameters = FormattableString.Invariant($"{parameters} max_time_in_seconds:{limit.TotalSeconds}");
        long start = Stopwatch.GetTimestamp();
        CpSolverStatus status = solver.Solve(model);
        TimeSpan time = Stopwatch.GetElapsedTime(start);

        CpSolverResponse response = solver.Response!;
        SolveOutcome outcome = status switch
        {
            CpSolverStatus.Optimal or CpSolverStatus.Feasible => PeerOutcome.WithSolution(
                problem, columns.ToBits(response.Solution), status == CpSolverStatus.Optimal,
                response.BestObjectiveBound, problem.ObjectiveConstant + (objective?.Constant ?? 0)),
            CpSolverStatus.Infeasible => new() { Status = OutcomeStatus.Infeasible },
            CpSolverStatus.ModelInvalid => throw new OverflowException(response.SolutionInfo),
            _ => new(),
        };
        return (outcome with { Nodes = response.NumBranches }, time);
    }
}
