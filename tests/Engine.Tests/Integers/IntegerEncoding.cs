using BinaryIlp.BranchAndBound;

namespace BinaryIlp.Tests;

internal static class IntegerEncoding
{
    /// <summary>The shape over bits, with conditions as big-M rows.</summary>
    public static Problem ToProblem(this IntegerShape shape)
    {
        var problem = new Problem();
        List<(int Bit, long Weight)[]> parts =
            [.. shape.Variables.Select(variable => Encode(problem, variable.Most - variable.Least, variable.Form))];
        foreach (IntegerShape.Rule rule in shape.Rules)
        {
            foreach (int sign in rule.IsEquation && rule.Condition >= 0 ? [1, -1] : (int[])[1])
            {
                long side = sign * rule.Side, least = 0;
                foreach ((int variable, long coefficient) in rule.Terms)
                {
                    side -= sign * coefficient * shape.Variables[variable].Least;
                    least += parts[variable].Sum(part => Math.Min(0, sign * coefficient * part.Weight));
                    Add(problem.Terms, parts[variable], sign * coefficient);
                }
                if (rule.Condition >= 0)
                    problem.Terms.Add(Lit.Of(parts[rule.Condition][0].Bit, rule.When == 0), Math.Max(0, side - least));
                problem.EndRow(rule.IsEquation && rule.Condition < 0 ? RowSense.Equal : RowSense.AtLeast, side);
            }
        }
        for (int j = 0; j < shape.Costs?.Length; j++)
        {
            Add(problem.Objective ??= new(), parts[j], shape.Costs[j]);
            problem.ObjectiveConstant += shape.Costs[j] * shape.Variables[j].Least;
        }
        return problem;
    }

    private static void Add(TermList terms, (int Bit, long Weight)[] parts, long factor)
    {
        foreach ((int bit, long weight) in parts)
            terms.Add(Lit.Positive(bit), factor * weight);
    }

    private static (int, long)[] Encode(Problem problem, long width, IntegerShape.Form form)
    {
        List<(int Bit, long Weight)> parts = [];
        if (form == IntegerShape.Form.Choice)
        {
            for (int value = 0; value <= width; value++)
                parts.Add((problem.VariableCount++, value));
            Add(problem.Terms, [.. parts.Select(part => (part.Bit, 1L))], 1);
            problem.EndRow(RowSense.Equal, 1);
            return [.. parts];
        }
        for (long weight = 1; weight <= width; weight *= 2)
            parts.Add((problem.VariableCount++, form == IntegerShape.Form.Trimmed ? Math.Min(weight, width - weight + 1) : weight));
        if (parts.Sum(part => part.Weight) > width)
        {
            Add(problem.Terms, [.. parts], 1);
            problem.EndRow(RowSense.AtMost, width);
        }
        return [.. parts];
    }
}
