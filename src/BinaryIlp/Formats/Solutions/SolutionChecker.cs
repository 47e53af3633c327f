using System.Numerics;
using System.Text;
using BinaryIlp.BranchAndBound;

namespace BinaryIlp.Formats.Solutions;

/// <summary>Checks a claimed solution against a model, in the model file's own names and units.</summary>
internal static class SolutionChecker
{
    /// <summary>Whether the solution holds, and a line that says so or names the first fault.</summary>
    public static (bool Holds, string Verdict) Check(ModelFile file, string modelName, ClaimedSolution claim)
    {
        // Another solver, given the OPB that we wrote, answers in that file's x1, x2, ... and in its units.
        var columns = new ModelFile(file.Problem, new(file.Problem.VariableCount));
        bool byColumns = file.Format == FileFormat.Opb && !NamesAll(file, claim) && NamesAll(columns, claim);
        var solution = new bool[file.Problem.VariableCount];
        if (Assign(byColumns ? columns : file, claim, solution) is { } fault)
            return (false, fault);
        if (!byColumns)
            file.SettleHiddenColumns(solution);

        Problem problem = file.Problem;
        if (problem.FirstViolatedRow(solution) is >= 0 and int row)
        {
            string relation =
                problem.Sense(row) switch { RowSense.AtLeast => "at least", RowSense.AtMost => "at most", _ => "exactly" };
            ExactDecimal sum = new(problem.Activity(row, solution)), side = new(problem.RightSide(row));
            return (false, $"{modelName}:{file.Rows.Line(row)}: {file.Rows.Describe(row)} is violated: "
                + $"in its integer form the sum is {sum}, and must be {relation} {side}");
        }
        if (problem.Objective is null)
            return (true, "the solution satisfies every row");
        BigInteger cost = problem.Cost(solution);
        ExactDecimal value = file.ObjectiveValue(cost);
        return claim.Objective is not { } claimed || claimed == value
            || (byColumns && claimed == new ExactDecimal(cost - problem.ObjectiveConstant))
            ? (true, $"the solution satisfies every row; objective {value}")
            : (false, $"the solution satisfies every row, but its objective is {value}, not the {claimed} that it claims");
    }

    private static int Find(FileVariables variables, string name)
    {
        int variable = variables.Find(Encoding.UTF8.GetBytes(name));
        if (variable >= 0)
            return variable;
        int legacy = variables.Find(Encoding.Latin1.GetBytes(name));
        return legacy >= 0 && variables.Name(legacy) == name ? legacy : -1;
    }

    private static bool NamesAll(ModelFile file, ClaimedSolution claim) =>
        claim.Values.TrueForAll(value => Find(file.Variables, value.Name) >= 0);

    /// <summary>Sets the columns of the author's variables, or returns what is wrong.</summary>
    private static string? Assign(ModelFile file, ClaimedSolution claim, bool[] solution)
    {
        FileVariables variables = file.Variables;
        var given = new bool[variables.Count];
        foreach ((string name, ExactDecimal value) in claim.Values)
        {
            int v = Find(variables, name);
            if (v < 0)
                return $"the model has no variable '{NameEscapes.Escape(name)}'";
            if (given[v] && variables.Value(v, solution) != value)
                return $"the solution gives '{name}' two values";
            IntegerRange range = variables.Range(v);
            if (!range.TryEncode(value, solution.AsSpan(variables.FirstColumn(v))))
            {
                string allowed = range.Width.IsZero ? $"{range.Lower}" : $"an integer from {range.Lower} to {range.Upper}";
                return $"'{name}' is {value}, but must be {allowed}";
            }
            given[v] = true;
        }

        // Solvers may leave out variables that occur nowhere.
        var occurs = new bool[solution.Length];
        foreach (TermList terms in new[] { file.Problem.Terms, file.Problem.Objective ?? new() })
        {
            foreach (int literal in terms.Literals)
                occurs[Lit.Variable(literal)] = true;
        }
        for (int v = 0; v < given.Length; v++)
        {
            if (!given[v] && occurs.AsSpan(variables.FirstColumn(v), variables.Range(v).BitCount).Contains(true))
                return $"the solution gives no value for '{variables.Name(v)}'";
        }
        return null;
    }
}
