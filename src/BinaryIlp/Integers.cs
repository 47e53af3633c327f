using System.Numerics;
using BinaryIlp.BranchAndBound;

namespace BinaryIlp;

/// <summary>
/// Consecutive variables that make one integer, Minimum + Σ weight × variable: its binary digits, or one variable for each
/// value, of which exactly one is true.
/// </summary>
internal sealed record IntegerColumns(
    int First, BigInteger[] Weights, BigInteger Minimum, BigInteger Maximum, bool IsOneHot, string? Name)
{
    public int End => First + Weights.Length;

    /// <summary>The factor by which the terms from <paramref name="start"/> on begin with this integer, or 0.</summary>
    public BigInteger FactorIn(in LinearExpression sum, int start)
    {
        if (start + Weights.Length > sum.Count || Weights[^1].IsZero)
            return 0;
        BigInteger factor = sum.CoefficientAt(start + Weights.Length - 1) / Weights[^1];
        for (int k = 0; k < Weights.Length; k++)
        {
            if (sum.LiteralAt(start + k) != Lit.Positive(First + k) || sum.CoefficientAt(start + k) != factor * Weights[k])
                return 0;
        }
        return factor;
    }
}

/// <summary>A model's integers, by which it sees more in an expression than a sum of unrelated variables.</summary>
internal sealed class Integers(Model model)
{
    private readonly List<IntegerColumns> integers = [];
    private readonly List<int> firsts = [];

    public void Add(IntegerColumns integer)
    {
        if (integer.Weights.Length == 0)
            return;
        integers.Add(integer);
        firsts.Add(integer.First);
    }

    /// <summary>The integer that the variable is part of.</summary>
    public IntegerColumns? Of(int variable)
    {
        int place = firsts.BinarySearch(variable);
        place = place >= 0 ? place : ~place - 1;
        return place >= 0 && variable < integers[place].End ? integers[place] : null;
    }

    /// <summary>Limits that the expression keeps in every solution.</summary>
    public (BigInteger Least, BigInteger Most) RangeOf(in LinearExpression expression)
    {
        LinearExpression sum = expression.Merged();
        (BigInteger least, BigInteger most) = (sum.Constant, sum.Constant);
        for (int k = 0; k < sum.Count;)
        {
            IntegerColumns? integer = Of(Lit.Variable(sum.LiteralAt(k)));
            (BigInteger one, BigInteger other, int count) = (0, sum.CoefficientAt(k), 1);
            if (integer is { IsOneHot: true })
            {
                BigInteger[] values = Coefficients(sum, ref k, integer);
                (one, other, count) = (values.Min(), values.Max(), 0);
            }
            else if (integer?.FactorIn(sum, k) is { IsZero: false } factor)
                (other, count) = (factor * (integer.Maximum - integer.Minimum), integer.Weights.Length);
            (least, most, k) = (least + BigInteger.Min(one, other), most + BigInteger.Max(one, other), k + count);
        }
        return (least, most);
    }

    /// <summary>
    /// Each value in rising order, with a sum that is 1 if the expression has it and 0 otherwise. Null unless the expression
    /// is a constant, or depends on just one variable or one <see cref="DomainInteger"/>.
    /// </summary>
    public SortedDictionary<BigInteger, LinearExpression>? CasesOf(in LinearExpression expression)
    {
        LinearExpression sum = expression.Merged();
        if (sum.Count == 0)
            return new() { [sum.Constant] = 1 };
        var first = new Variable(model, sum.LiteralAt(0));
        if (sum.Count == 1)
            return new() { [sum.Constant] = !first, [sum.Constant + sum.CoefficientAt(0)] = first };
        if (Of(first.Index) is not { IsOneHot: true } integer || Lit.Variable(sum.LiteralAt(sum.Count - 1)) >= integer.End)
            return null;
        SortedDictionary<BigInteger, LinearExpression> cases = [];
        int start = 0;
        foreach ((int k, BigInteger coefficient) in Coefficients(sum, ref start, integer).Index())
        {
            BigInteger value = sum.Constant + coefficient;
            cases[value] = cases.GetValueOrDefault(value) + new Variable(model, Lit.Positive(integer.First + k));
        }
        return cases;
    }

    /// <summary>The literals that give an integer this value, or null if it cannot have it.</summary>
    /// <exception cref="ArgumentException">The expression is not one integer, shifted or scaled.</exception>
    public int[]? Spell(in LinearExpression expression, BigInteger value)
    {
        expression.RequireOwner(model);
        LinearExpression sum = expression.Merged();
        BigInteger rest = value - sum.Constant;
        int start = 0;
        if (sum.Count > 0 && Of(Lit.Variable(sum.LiteralAt(0))) is { IsOneHot: true } integer)
        {
            BigInteger[] values = Coefficients(sum, ref start, integer);
            if (start < sum.Count || values.Distinct().Count() < values.Length)
                throw NoInteger(expression);
            int chosen = Array.IndexOf(values, rest);
            return chosen < 0 ? null : [.. values.Select((_, k) => Lit.Of(integer.First + k, k == chosen))];
        }

        // The weights of the digits double, except that a file's integer has a smaller last one.
        var literals = new int[sum.Count];
        for (int k = sum.Count - 1; k >= 0; k--)
        {
            BigInteger weight = sum.CoefficientAt(k), doubled = sum.CoefficientAt(0) << k;
            if (weight != doubled && (k < sum.Count - 1 || weight.Sign != doubled.Sign || weight / doubled != 0))
                throw NoInteger(expression);
            bool isSet = rest / weight > 0;
            rest -= isSet ? weight : 0;
            literals[k] = sum.LiteralAt(k) ^ (isSet ? 0 : 1);
        }
        (BigInteger least, BigInteger most) = RangeOf(sum);
        return rest.IsZero && value >= least && value <= most ? literals : null;
    }

    private static ArgumentException NoInteger(in LinearExpression expression) =>
        new($"{expression} is not one integer, so it cannot take a hint. Give each of its integers a hint instead.");

    /// <summary>The coefficient of each of the integer's variables in a merged sum, whose terms it steps over.</summary>
    private static BigInteger[] Coefficients(in LinearExpression sum, ref int term, IntegerColumns integer)
    {
        var coefficients = new BigInteger[integer.Weights.Length];
        for (; term < sum.Count && Lit.Variable(sum.LiteralAt(term)) < integer.End; term++)
            coefficients[Lit.Variable(sum.LiteralAt(term)) - integer.First] = sum.CoefficientAt(term);
        return coefficients;
    }
}
