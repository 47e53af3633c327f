using BinaryIlp.Formats.Mip;

namespace BinaryIlp.Formats.Expansion;

/// <summary>
/// Checks values against what the file says, by the meaning of each constraint. It knows nothing of bits, grids or derived
/// bounds, so it accepts solutions that those leave out, and would catch a mistake in them.
/// </summary>
/// <param name="model">The model as it was read.</param>
/// <param name="listed">The model's variable for each value.</param>
/// <param name="fileName">For messages.</param>
internal sealed class StatedModel(MipModel model, List<int> listed, string fileName)
{
    public (string? Fault, Rational Objective) Check(IReadOnlyList<Rational?> given)
    {
        Rational?[] known = [.. model.Variables.Select(variable => variable.IsFixed && !variable.IsSemi ? variable.Lower : null)];
        for (int index = 0; index < listed.Count; index++)
            known[listed[index]] = given[index] ?? known[listed[index]];
        for (int v = 0; v < known.Length; v++)
        {
            if (model.Variables[v].Factors is var (left, right))
                known[v] = known[left] * known[right];
            else if (known[v] is { } value && BoundsFault(model.Variables[v], value) is { } rule)
                return ($"{model.Quote(v)} is {value}, but must be {rule}", 0);
        }

        // Solvers may leave out variables that occur nowhere.
        int missing = -1;
        Rational Value(int v)
        {
            if (known[v] is null && missing < 0)
                missing = model.Variables[v].Factors is var (left, right) ? (known[left] is null ? left : right) : v;
            return known[v] ?? 0;
        }

        Rational objective = Sum(MipModel.ObjectiveRow, Value);
        string? fault = Faults(Value).FirstOrDefault();
        return (missing >= 0 ? $"the solution gives no value for {model.Quote(missing)}" : fault, objective);
    }

    private static string? BoundsFault(MipVariable variable, Rational value) =>
        variable.IsSemi && value.Sign == 0 ? null
        : variable.IsBinary && value != 0 && value != 1 ? "0 or 1"
        : variable.IsInteger && !value.IsWhole ? "an integer"
        : value < variable.Lower ? $"at least {variable.Lower}"
        : value > variable.Upper ? $"at most {variable.Upper}" : null;

    private Rational Sum(int row, Func<int, Rational> value) =>
        model.Terms(row).Aggregate(model.Row(row).Constant, (sum, term) => sum + term.Coefficient * value(term.Variable));

    private string Violated(int line, string kind, int name, string detail) =>
        $"{fileName}:{line}: {(name < 0 ? "the " + kind : $"{kind} '{model.RowNames.Text(name)}'")} is violated: {detail}";

    private IEnumerable<string> Faults(Func<int, Rational> value)
    {
        for (int index = 0; index < model.Rows.Count; index++)
        {
            MipRow row = model.Rows[index];
            Rational sum = row.HasSides ? Sum(index, value) : 0;
            string? rule = sum < row.Lower ? $"at least {row.Lower}" : sum > row.Upper ? $"at most {row.Upper}" : null;
            bool applies = row.When is not var (condition, when) || (value(condition) == 1) == when;
            if (rule is not null && applies && row.Implication != Implication.Backward)
                yield return Violated(row.Line, "row", row.Name, $"the sum is {sum}, and must be {rule}");
            if (rule is null && !applies && row.Implication != Implication.Forward)
                yield return Violated(row.Line, "row", row.Name, "it holds, but its indicator says otherwise");
        }
        foreach (OrderedSet set in model.Sets)
        {
            int[] members = set.InOrder();
            int first = Array.FindIndex(members, v => value(v).Sign != 0);
            int last = Array.FindLastIndex(members, v => value(v).Sign != 0);
            if (last - first >= set.Type)
            {
                string detail = $"neither {model.Quote(members[first])} nor {model.Quote(members[last])} is 0";
                yield return Violated(set.Line, "set", set.Name, detail);
            }
        }
        foreach (FunctionRow function in model.Functions)
        {
            List<Rational> operands = [.. function.Variables.Skip(1).Select(value), .. function.Constants];
            Rational result = function.Kind switch
            {
                FunctionKind.And => operands.Contains(0) ? 0 : 1,
                FunctionKind.Or => operands.Contains(1) ? 1 : 0,
                FunctionKind.Min => operands.Min(),
                FunctionKind.Max => operands.Max(),
                _ => operands[0].Abs,
            };
            if (value(function.Variables[0]) != result)
            {
                string detail = $"{model.Quote(function.Variables[0])} must be {result}";
                yield return Violated(function.Place.Line, "row", function.Name, detail);
            }
        }
    }
}
