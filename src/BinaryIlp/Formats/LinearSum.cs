using System.Numerics;
using BinaryIlp.BranchAndBound;

namespace BinaryIlp.Formats;

/// <summary>
/// Adds one sum after another to a list of terms. Each is multiplied by a power of ten that makes its coefficients
/// and its constant integers.
/// </summary>
internal sealed class LinearSum(TermList terms)
{
    public TermList Terms { get; } = terms;

    public int Start { get; private set; }

    public int Places { get; private set; }

    /// <summary>In the same units as the coefficients.</summary>
    public BigInteger Constant { get; private set; }

    public void Begin() => (Start, Places, Constant) = (Terms.Count, 0, default);

    public void Add(int literal, ExactDecimal coefficient)
    {
        Widen(coefficient.Places);
        Terms.Add(literal, coefficient.InUnitsOf(Places));
    }

    public void AddConstant(ExactDecimal value)
    {
        Widen(value.Places);
        Constant += value.InUnitsOf(Places);
    }

    public void Negate() => Multiply(BigInteger.MinusOne);

    private void Widen(int places)
    {
        if (places <= Places)
            return;
        // Each step rewrites the sum, so past any usual precision the steps grow.
        places = places > 32 ? (int)BitOperations.RoundUpToPowerOf2((uint)places) : places;
        Multiply(ExactDecimal.Shift(1, places - Places));
        Places = places;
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
