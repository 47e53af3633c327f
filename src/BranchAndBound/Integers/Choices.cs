using BinaryIlp.BranchAndBound.Exact;

namespace BinaryIlp.BranchAndBound.Integers;

/// <summary>
/// Finds the integers behind exactly-one rows. If a row gives the members the coefficients a·t + b, for nearly consecutive t,
/// then it speaks of the number n = Σ t × member: those terms are a·n + b, since the members add up to 1.
/// </summary>
internal sealed class Choices
{
    private const int MostValuesPerMember = 4;

    private readonly List<IntegerVariable> variables;
    private readonly Choice?[] choiceOf;
    private readonly long[] coefficientOf;
    private readonly List<DraftRow> definitions = [];

    private Choices(List<IntegerVariable> variables) =>
        (this.variables, choiceOf, coefficientOf) = (variables, new Choice?[variables.Count], new long[variables.Count]);

    public static bool IsExactlyOne(DraftRow row) =>
        row.IsEquation && row.Side == 1 && row.Terms.TrueForAll(term => term.Coefficient == 1);

    /// <summary>
    /// Restates the rows over such numbers, and moves out the equations that define them. The objective makes none.
    /// </summary>
    public static List<DraftRow> Number(List<IntegerVariable> variables, List<DraftRow> rows, DraftRow objective, BitProof? proof)
    {
        var choices = new Choices(variables);
        foreach (DraftRow row in rows)
        {
            if (row.Terms.Count < 2 || !IsExactlyOne(row) || !row.Terms.TrueForAll(choices.IsUnclaimedBit))
                continue;
            var choice = new Choice(row);
            row.Terms.ForEach(term => choices.choiceOf[term.Variable] = choice);
        }
        foreach (DraftRow row in rows)
            choices.Restate(row, mayDefine: true, proof);
        choices.Restate(objective, mayDefine: false, proof);
        rows.RemoveAll(choices.definitions.ToHashSet().Contains);
        return choices.definitions;
    }

    private bool IsUnclaimedBit((int Variable, long) term) => choiceOf[term.Variable] is null && variables[term.Variable].IsBit;

    private void Restate(DraftRow row, bool mayDefine, BitProof? proof)
    {
        if (row.Terms.TrueForAll(term => term.Variable >= choiceOf.Length || choiceOf[term.Variable] is null))
            return;
        List<Choice> met = [];
        foreach ((int variable, long coefficient) in row.Terms)
        {
            if (variable >= choiceOf.Length || choiceOf[variable] is not { } choice)
                continue;
            coefficientOf[variable] = coefficient;
            if (choice.Present++ == 0)
                met.Add(choice);
        }
        List<(int, long)> numbers = [];
        bool isWeighted = row.Terms.Exists(term => Math.Abs(term.Coefficient) > 1);
        foreach (Choice choice in met)
        {
            // One member may have the coefficient 0.
            bool isWhole = choice.Present >= choice.Row.Terms.Count - 1 && choice.Row != row;
            if (isWhole && mayDefine && isWeighted && choice.Number < 0)
                Define(choice);
            if (isWhole && choice.Number >= 0 && (isWeighted || choice.Present > 1) && Fit(choice) is var (slope, constant))
            {
                choice.Row.Terms.ForEach(term => coefficientOf[term.Variable] = 0);
                row.AddSideOf(choice.Row, -constant, proof);
                numbers.Add((choice.Number, slope));
            }
            choice.Present = 0;
        }
        row.Terms.RemoveAll(term =>
            term.Variable < choiceOf.Length && choiceOf[term.Variable] is not null && Take(term.Variable) == 0);
        row.Terms.AddRange(numbers);
    }

    private long Take(int variable)
    {
        (long coefficient, coefficientOf[variable]) = (coefficientOf[variable], 0);
        return coefficient;
    }

    private void Define(Choice choice)
    {
        int[] members = [.. choice.Row.Terms.ConvertAll(term => term.Variable)];
        long[] values = Array.ConvertAll(members, member => coefficientOf[member]);

        // The number rises with the first members, which is how models list their cycles.
        long sign = values[^1] > values[0] ? 1 : -1, least = values.Min(value => sign * value), step = 0;
        foreach (ref long value in values.AsSpan())
            step = ExactMath.Gcd<Narrow>(value = checked((sign * value) - least), step).Value;
        if (step == 0 || values.Max() / step >= MostValuesPerMember * members.Length)
            return;
        var bitOfValue = new int[(values.Max() / step) + 1];
        Array.Fill(bitOfValue, -1);
        for (int k = 0; k < members.Length; k++)
        {
            if (bitOfValue[values[k] /= step] >= 0)
                return;
            bitOfValue[values[k]] = members[k];
        }
        choice.Number = variables.Count;
        variables.Add(new(members, values, false) { BitOfValue = bitOfValue, Origin = least / step, Upper = values.Max() });
        definitions.Add(choice.Row);
        definitions.Add(new([(choice.Number, -1), .. members.Zip(values).Where(term => term.Second != 0)], 0, isEquation: true));
    }

    private (long Slope, long Constant)? Fit(Choice choice)
    {
        IntegerVariable number = variables[choice.Number];
        long constant = coefficientOf[number.BitOfValue![0]],
            slope = checked(coefficientOf[number.BitOfValue[^1]] - constant) / number.Upper;
        for (int k = 0; k < number.Parts.Length; k++)
        {
            if (slope == 0 || coefficientOf[number.Parts[k]] != checked(constant + (slope * number.Weights[k])))
                return null;
        }
        return (slope, constant);
    }

    private sealed class Choice(DraftRow row)
    {
        public DraftRow Row { get; } = row;

        /// <summary>Its variable, once a row has used it as a number.</summary>
        public int Number { get; set; } = -1;

        /// <summary>How many of its members the row at hand has.</summary>
        public int Present { get; set; }
    }
}
