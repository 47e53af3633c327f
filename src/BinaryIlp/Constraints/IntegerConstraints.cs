using System.Numerics;
using BinaryIlp.Constraints;

namespace BinaryIlp;

/// <summary>
/// Constraints on integers, under CP-SAT's names. Each takes a <c>name</c> for explanations, and with <c>onlyIf</c> must hold
/// only where that variable is true.
/// </summary>
public static class IntegerConstraints
{
    /// <summary>
    /// Up to this many values for each expression, a variable for each value is no larger than one for each pair.
    /// </summary>
    private const int ValuesPerExpression = 2;

    /// <summary>Requires the expressions to have different values.</summary>
    public static void AddAllDifferent(
        this Model model, IEnumerable<LinearExpression> expressions, string? name = null, Variable? onlyIf = null)
    {
        var encoder = new Encoder(model, name, onlyIf);
        LinearExpression[] all = encoder.Admit(expressions);
        SortedDictionary<BigInteger, LinearExpression>?[] cases =
            Array.ConvertAll(all, one => model.Integers.CasesOf(one) ?? NewCases(encoder, one, ValuesPerExpression * all.Length));
        var takers = cases.SelectMany(one => one ?? []).GroupBy(one => one.Key, one => one.Value).ToList();
        bool isPermutation = takers.Count == cases.Count(one => one is not null);
        foreach (IGrouping<BigInteger, LinearExpression> value in takers.Where(value => isPermutation || value.Count() > 1))
            encoder.Require(isPermutation ? LinearExpression.Sum(value) == 1 : LinearExpression.Sum(value) <= 1);
        for (int i = 0; i < all.Length; i++)
        {
            foreach (int j in Enumerable.Range(0, i).Where(j => cases[i] is null || cases[j] is null))
                encoder.RequireAny([all[j] < all[i], all[i] < all[j]]);
        }
    }

    /// <summary>Requires <c>target == values[index]</c>, and so an index from 0 to the last.</summary>
    public static void AddElement(
        this Model model, LinearExpression index, IEnumerable<LinearExpression> values, LinearExpression target,
        string? name = null, Variable? onlyIf = null)
    {
        var encoder = new Encoder(model, name, onlyIf);
        LinearExpression[] all = encoder.Admit(values);
        encoder.Admit(index, target);
        Variable[] choice = encoder.NewChoice(all.Select((_, i) => (Constraint[])[index == i]));
        encoder.RequireChosen(index, choice, all.Select((_, i) => (BigInteger)i));
        var ranges = Array.ConvertAll(all, value => encoder.RangeOf(value));
        if (Array.TrueForAll(ranges, range => range.Least == range.Most))
        {
            encoder.RequireChosen(target, choice, ranges.Select(range => range.Least));
            return;
        }
        foreach ((Variable chosen, LinearExpression value) in choice.Zip(all))
            encoder.RequireAlways(target == value, chosen);

        // These follow, but bound the target before the index is known.
        encoder.Require(target >= LinearExpression.Sum(choice.Zip(ranges), pair => pair.Second.Least * pair.First));
        encoder.Require(target <= LinearExpression.Sum(choice.Zip(ranges), pair => pair.Second.Most * pair.First));
    }

    /// <summary>Requires the values of the expressions to be one of the tuples.</summary>
    public static void AddAllowedAssignments(
        this Model model, IEnumerable<LinearExpression> expressions, IEnumerable<IReadOnlyList<long>> tuples,
        string? name = null, Variable? onlyIf = null)
    {
        var encoder = new Encoder(model, name, onlyIf);
        LinearExpression[] all = encoder.Admit(expressions);
        ArgumentNullException.ThrowIfNull(tuples);
        long[][] rows =
        [
            .. tuples.Select((tuple, i) => tuple?.Count == all.Length ? tuple.ToArray() : throw new ArgumentException(
                $"Tuple {i} has {tuple?.Count ?? 0} values, but there are {all.Length} expressions.", nameof(tuples)))
            .DistinctBy(tuple => string.Join(' ', tuple)),
        ];
        Variable[] choice = encoder.NewChoice(rows.Select(row => all.Zip(row, (one, value) => one == value).ToArray()));
        foreach ((int column, LinearExpression expression) in all.Index())
            encoder.RequireChosen(expression, choice, rows.Select(row => (BigInteger)row[column]));
    }

    /// <summary>Requires the target to be the largest of the expressions, of which there must be one.</summary>
    public static void AddMaxEquality(
        this Model model, LinearExpression target, IEnumerable<LinearExpression> expressions,
        string? name = null, Variable? onlyIf = null)
    {
        var encoder = new Encoder(model, name, onlyIf);
        LinearExpression[] all = encoder.Admit(expressions);
        encoder.Admit(target);
        if (all.Length == 0)
            throw new ArgumentException("There is no largest or smallest of no expressions.", nameof(expressions));
        foreach (LinearExpression one in all)
            encoder.Require(target >= one);
        encoder.RequireAny([.. all.Select(one => target <= one)]);
    }

    /// <summary>Requires the target to be the smallest of the expressions, of which there must be one.</summary>
    public static void AddMinEquality(
        this Model model, LinearExpression target, IEnumerable<LinearExpression> expressions,
        string? name = null, Variable? onlyIf = null)
    {
        ArgumentNullException.ThrowIfNull(expressions);
        model.AddMaxEquality(-target, expressions.Select(one => -one), name, onlyIf);
    }

    /// <summary>Requires the target to be the absolute value of the expression.</summary>
    public static void AddAbsEquality(
        this Model model, LinearExpression target, LinearExpression expression, string? name = null, Variable? onlyIf = null) =>
        model.AddMaxEquality(target, [expression, -expression], name, onlyIf);

    /// <summary>Requires the target to equal the expression where the factor is true, and 0 where it is false.</summary>
    public static void AddMultiplicationEquality(
        this Model model, LinearExpression target, Variable factor, LinearExpression expression,
        string? name = null, Variable? onlyIf = null)
    {
        var encoder = new Encoder(model, name, onlyIf);
        encoder.Admit(target, factor, expression);
        (BigInteger least, BigInteger most) = encoder.RangeOf(expression);

        // McCormick's four rows are the convex hull.
        encoder.Require(target >= least * factor);
        encoder.Require(target <= most * factor);
        encoder.Require(target >= expression - (most * !factor));
        encoder.Require(target <= expression - (least * !factor));
    }

    /// <summary>A new variable for each value of the expression; null if there would be more than so many.</summary>
    private static SortedDictionary<BigInteger, LinearExpression>? NewCases(
        Encoder encoder, LinearExpression expression, int limit)
    {
        (BigInteger least, BigInteger most) = encoder.RangeOf(expression);
        if (most - least >= limit)
            return null;
        BigInteger[] values = [.. Enumerable.Range(0, (int)(most - least) + 1).Select(step => least + step)];
        Variable[] choice = encoder.NewChoice(values.Select(value => (Constraint[])[expression == value]));
        encoder.RequireChosen(expression, choice, values);
        return new(values.Zip(choice).ToDictionary(pair => pair.First, pair => (LinearExpression)pair.Second));
    }
}
