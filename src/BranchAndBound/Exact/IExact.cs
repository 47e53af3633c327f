using System.Numerics;

namespace BinaryIlp.BranchAndBound.Exact;

/// <summary>The integers that the search computes with. All reasoning is written once, over this interface.</summary>
internal interface IExact<T> : IComparable<T>, IEquatable<T>
    where T : struct, IExact<T>
{
    /// <summary>The most that the coefficients of a given row may add up to, if there is a limit.</summary>
    static abstract BigInteger? InputLimit { get; }

    /// <summary>A derived row whose coefficients add up to less than this cannot overflow.</summary>
    static abstract double Room { get; }

    /// <summary>The work of an operation, in those of a long.</summary>
    static abstract int Effort { get; }

    BigInteger Big { get; }

    static abstract T From(BigInteger value);

    static abstract T Abs(T value);

    /// <summary>The quotient as a float, even where the operands are too large for one.</summary>
    static abstract double Ratio(T numerator, T denominator);

    /// <summary>About value × factor ÷ divisor. It only proposes multipliers, so its rounding is harmless.</summary>
    static abstract T Scale(T value, double factor, T divisor);

    static abstract implicit operator T(long value);

    static abstract explicit operator double(T value);

    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator -(T value);

    static abstract T operator *(T left, T right);

    static abstract T operator /(T left, T right);

    static abstract T operator %(T left, T right);

    static abstract bool operator <(T left, T right);

    static abstract bool operator >(T left, T right);

    static abstract bool operator <=(T left, T right);

    static abstract bool operator >=(T left, T right);

    static abstract bool operator ==(T left, T right);

    static abstract bool operator !=(T left, T right);
}

internal static class ExactMath
{
    public static T Min<T>(T a, T b)
        where T : struct, IExact<T> => a < b ? a : b;

    public static T Max<T>(T a, T b)
        where T : struct, IExact<T> => a < b ? b : a;

    /// <summary>The quotient by a positive divisor, rounded up.</summary>
    public static T DivideUp<T>(T value, T divisor)
        where T : struct, IExact<T> => value > 0 ? ((value - 1) / divisor) + 1 : value / divisor;

    public static T DivideDown<T>(T value, T divisor)
        where T : struct, IExact<T> => -DivideUp(-value, divisor);

    public static T Gcd<T>(T a, T b)
        where T : struct, IExact<T>
    {
        while (b != 0)
            (a, b) = (b, a % b);
        return a;
    }
}
