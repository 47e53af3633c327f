using System.Diagnostics;
using BinaryIlp.BranchAndBound;
using Google.OrTools.LinearSolver;
using Mip = Google.OrTools.LinearSolver.Solver;

namespace BinaryIlp.Peers.Corpus;

/// <summary>SCIP and HiGHS, with a relative gap of 0.</summary>
internal static class MipPeer
{
    /// <summary>Doubles hold every integer up to this one.</summary>
    private const long Largest = 1L << 53;

    /// <summary>The answer and the time inside the solve call.</summary>
    /// <exception cref="OverflowException">The model's numbers do not fit doubles.</exception>
    public static (SolveOutcome Outcome, TimeSpan Time) Solve(Problem problem, string name, TimeSpan limit, WholeColumns columns)
    {
        using Mip solver = Mip.CreateSolver(name) ?? throw new InvalidOperationException($"OR-Tools has no {name}.");
        Google.OrTools.LinearSolver.Variable[] variables =
            [.. columns.UpperBounds.Select(upper => solver.MakeIntVar(0, upper, ""))];
        for (int row = 0; row < problem.RowCount; row++)
        {
            LinearRow sum = columns.Restate(LinearRow.Of(problem, row, Largest));
            var constraint = solver.MakeConstraint(
                problem.Sense(row) == RowSense.AtMost ? double.NegativeInfinity : -sum.Constant,
                problem.Sense(row) == RowSense.AtLeast ? double.PositiveInfinity : -sum.Constant);
            for (int k = 0; k < sum.Variables.Length; k++)
                constraint.SetCoefficient(variables[sum.Variables[k]], sum.Coefficients[k]);
        }
        LinearRow objective = problem.Objective is { } terms
            ? columns.Restate(LinearRow.Of(terms, 0, terms.Count, 0, Largest))
            : new([], [], 0);
        var goal = solver.Objective();
        for (int k = 0; k < objective.Variables.Length; k++)
            goal.SetCoefficient(variables[objective.Variables[k]], objective.Coefficients[k]);
        goal.SetMinimization();

        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        if (name == "HIGHS")
            solver.SetSolverSpecificParametersAsString("mip_rel_gap=0"); // The wrapper does not pass the general setting on.
        solver.SetTimeLimit(Math.Max(1, (long)limit.TotalMilliseconds));
        long start = Stopwatch.GetTimestamp();
        Mip.ResultStatus status = solver.Solve(parameters);
        TimeSpan time = Stopwatch.GetElapsedTime(start);

        SolveOutcome outcome = status switch
        {
            Mip.ResultStatus.OPTIMAL or Mip.ResultStatus.FEASIBLE => PeerOutcome.WithSolution(
                problem, columns.ToBits(variables.Select(variable => (long)Math.Round(variable.SolutionValue()))),
                status == Mip.ResultStatus.OPTIMAL, goal.BestBound(), problem.ObjectiveConstant + objective.Constant),
            Mip.ResultStatus.INFEASIBLE => new() { Status = OutcomeStatus.Infeasible },
            _ => new(),
        };
        return (outcome with { Nodes = Math.Max(0, solver.Nodes()) }, time);
    }
}
