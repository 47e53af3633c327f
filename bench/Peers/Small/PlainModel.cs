using BinaryIlp.BranchAndBound;
using BinaryIlp.Peers.Corpus;
using Google.OrTools.LinearSolver;
using Google.OrTools.Sat;
using Mip = Google.OrTools.LinearSolver.Solver;

namespace BinaryIlp.Peers.Small;

/// <summary>
/// A model as bare arrays. Each solver builds it through its public interface, solves it, reads the values, and returns their
/// cost, so that all three are timed on the same job.
/// </summary>
internal sealed record PlainModel(string Name, int VariableCount, LinearRow[] Rows, RowSense[] Senses, LinearRow Objective)
{
    public static PlainModel From(string name, Problem problem) => new(
        name,
        problem.VariableCount,
        [.. Enumerable.Range(0, problem.RowCount).Select(row => LinearRow.Of(problem, row, 1L << 53))],
        [.. Enumerable.Range(0, problem.RowCount).Select(problem.Sense)],
        LinearRow.Of(problem.Objective!, 0, problem.Objective!.Count, 0, 1L << 53));

    public long SolveWithBinaryIlp()
    {
        var model = new Model();
        Variable[] x = model.NewVariables(VariableCount);
        for (int row = 0; row < Rows.Length; row++)
        {
            LinearExpression sum = Sum(Rows[row]);
            long side = -Rows[row].Constant;
            model.Add(Senses[row] switch { RowSense.AtLeast => sum >= side, RowSense.AtMost => sum <= side, _ => sum == side });
        }
        model.Minimize(Sum(Objective));
        Result result = model.Solve();
        return Cost(result.Status == SolveStatus.Optimal, variable => result[x[variable]]);

        LinearExpression Sum(LinearRow row)
        {
            LinearExpression sum = 0;
            for (int k = 0; k < row.Variables.Length; k++)
                sum += row.Coefficients[k] * x[row.Variables[k]];
            return sum;
        }
    }

    public long SolveWithCpSat(string parameters)
    {
        var model = new CpModel();
        var x = new BoolVar[VariableCount];
        for (int variable = 0; variable < x.Length; variable++)
            x[variable] = model.NewBoolVar("");
        for (int row = 0; row < Rows.Length; row++)
        {
            model.AddLinearConstraint(
                Sum(Rows[row]),
                Senses[row] == RowSense.AtMost ? long.MinValue : -Rows[row].Constant,
                Senses[row] == RowSense.AtLeast ? long.MaxValue : -Rows[row].Constant);
        }
        model.Minimize(Sum(Objective));
        using var solver = new CpSolver { StringParameters = parameters };
        return Cost(solver.Solve(model) == CpSolverStatus.Optimal, variable => solver.BooleanValue(x[variable]));

        Google.OrTools.Sat.LinearExpr Sum(LinearRow row) =>
            Google.OrTools.Sat.LinearExpr.WeightedSum(row.Variables.Select(variable => x[variable]), row.Coefficients);
    }

    public long SolveWithScip()
    {
        using Mip solver = Mip.CreateSolver("SCIP");
        var x = solver.MakeBoolVarArray(VariableCount);
        for (int row = 0; row < Rows.Length; row++)
        {
            var constraint = solver.MakeConstraint(
                Senses[row] == RowSense.AtMost ? double.NegativeInfinity : -Rows[row].Constant,
                Senses[row] == RowSense.AtLeast ? double.PositiveInfinity : -Rows[row].Constant);
            foreach ((int variable, long coefficient) in Rows[row].Variables.Zip(Rows[row].Coefficients))
                constraint.SetCoefficient(x[variable], coefficient);
        }
        var objective = solver.Objective();
        foreach ((int variable, long coefficient) in Objective.Variables.Zip(Objective.Coefficients))
            objective.SetCoefficient(x[variable], coefficient);
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        return Cost(solver.Solve(parameters) == Mip.ResultStatus.OPTIMAL, variable => x[variable].SolutionValue() > 0.5);
    }

    private long Cost(bool isOptimal, Func<int, bool> value)
    {
        if (!isOptimal)
            throw new InvalidOperationException($"{Name} was not solved.");
        long cost = 0;
        for (int k = 0; k < Objective.Variables.Length; k++)
            cost += value(Objective.Variables[k]) ? Objective.Coefficients[k] : 0;
        return cost;
    }
}
