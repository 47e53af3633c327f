using System.Numerics;
using BinaryIlp.BranchAndBound;

namespace BinaryIlp.Formats;

/// <summary>
/// Adds one sum after another to a list of terms. Each is multiplied by a <see cref="Scale"/> that makes its coefficients and its
/// constant integers. For decimals that is a power of ten.
/// </summary>
internal sealed class LinearSum(TermList terms)
{
    public TermList Terms { get; } = terms;

    public int Start { get; private set; }

    public int Places { get; private set; }

    /// <summary>The part of the scale that is prime to ten.</summary>
    public BigInteger Divisor { get; private set; } = BigInteger.One;

    /// <summary>10^<see cref="Places"/> × <see cref="Divisor"/>.</summary>
    public BigInteger Scale { get; private set; } = BigInteger.One;

    /// <summary>In the same units as the coefficients.</summary>
    public BigInteger Constant { get; private set; }

    public void Begin() => (Start, Places, Divisor, Scale, Constant) = (Terms.Count, 0, BigInteger.One, BigInteger.One, default);

    public void Add(int literal, Rational coefficient) => Terms.Add(literal, Scaled(coefficient));

    public void AddConstant(Rational value)
    {
        BigInteger scaled = Scaled(value);
        Constant += scaled;
    }

    public void Negate() => Multiply(BigInteger.MinusOne);

    private BigInteger Scaled(Rational value)
    {
        if (value.IsWhole)
            return value.Numerator * Scale;
        (BigInteger factor, BigInteger rest) = BigInteger.DivRem(Scale, value.Denominator);
        if (rest.IsZero)
            return value.Numerator * factor;
        Widen(value);
        return Scaled(value);
    }

    private void Widen(Rational value)
    {
        (int places, BigInteger rest) = value.SplitDenominator();
        // Each step rewrites the sum, so past any usual precision the steps grow.
        Places = Math.Max(Places, places > 32 ? (int)BitOperations.RoundUpToPowerOf2((uint)places) : places);
        Divisor = Rational.Lcm(Divisor, rest);
        BigInteger scale = Rational.PowerOfTen(Places) * Divisor;
        Multiply(scale / Scale);
        Scale = scale;
    }

    private void Multiply(BigInteger factor)
    {
        Constant *= factor;
        int end = Terms.Count;
        if (end == Start)
            return;
        var products = new (int Literal, BigInteger Coefficient)[end - Start];
        for (int k = Start; k < end; k++)
            products[k - Start] = (Terms.Literals[k], Terms.Coefficient(k) * factor);
        Terms.Truncate(Start);
        foreach ((int literal, BigInteger coefficient) in products)
            Terms.Add(literal, coefficient);
    }
}
