using BinaryIlp.BranchAndBound;

namespace BinaryIlp.Formats.Solutions;

/// <summary>Turns values by name into a start for the search. They may be few, rounded by another solver, or wrong.</summary>
internal static class SolutionHint
{
    /// <summary>
    /// The literals that the values make true, each at the nearest value of its range, and what to say of them.
    /// </summary>
    public static (int[] Literals, string? Unknown, string Verdict) From(ModelFile file, ClaimedSolution claim)
    {
        FileVariables variables = file.Variables;
        var values = new Rational?[variables.Count];
        values.AsSpan().Fill(claim.OmitsZeros ? 0 : null);
        string? unknown = null;
        foreach ((string name, Rational value) in claim.Values)
        {
            if (variables.Find(name) is >= 0 and int v)
                values[v] = value;
            else
                unknown ??= name;
        }

        var solution = new bool[file.Problem.VariableCount];
        List<int> columns = [];
        int missing = 0;
        for (int v = 0; v < values.Length; v++)
        {
            (IntegerRange range, int first) = (variables.Range(v), variables.FirstColumn(v));
            if (values[v] is { } value && range.TryEncode(range.Nearest(value), solution.AsSpan(first)))
                columns.AddRange(Enumerable.Range(first, range.BitCount));
            else if (range.BitCount > 0)
                missing++;
        }

        file.SettleHiddenColumns(solution);
        int violated = file.Problem.FirstViolatedRow(solution);
        if (missing == 0 || violated < 0)
            columns.AddRange(file.Hidden.Select(hidden => hidden.Column));
        string verdict = missing > 0 ? $"the hint leaves {missing} of {values.Length} variables open"
            : violated < 0 ? "the hint is a solution"
            : $"the hint violates {file.Rows.Describe(violated)} on line {file.Rows.Line(violated)}";
        return ([.. columns.Select(column => Lit.Of(column, solution[column]))], unknown, verdict);
    }
}
