using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace BinaryIlp.BranchAndBound.Exact;

/// <summary>
/// A checked integer of 128 bits, for models with a few large numbers, such as real costs that were scaled. Sums cost little more
/// than a long's. Products and quotients take the long's way whenever their operands fit one, so small rows stay quick.
/// </summary>
internal readonly struct Broad(Int128 value) : IExact<Broad>
{
    private readonly Int128 value = value;

    public static BigInteger? InputLimit { get; } = BigInteger.One << 110;

    public static double Room => (double)(1L << 62) * (1L << 61);

    public static int Effort => 1;

    public BigInteger Big => value;

    private bool IsLong => value == (long)value;

    public static Broad From(BigInteger value) => new((Int128)value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Broad Abs(Broad value) => Int128.IsNegative(value.value) ? -value : value;

    public static double Ratio(Broad numerator, Broad denominator) => (double)numerator / (double)denominator;

    public static Broad Scale(Broad value, double factor, Broad divisor) =>
        new(checked((Int128)(((double)value * factor / (double)divisor) + 0.5)));

    public static implicit operator Broad(long value) => new(value);

    public static explicit operator double(Broad value) => value.IsLong ? (long)value.value : (double)value.value;

    // Int128's own hash differs from process to process.
    public override int GetHashCode() => ((long)value ^ (long)(value >> 64)).GetHashCode();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Broad operator +(Broad left, Broad right)
    {
        Int128 sum = left.value + right.value;
        return ((High(sum) ^ High(left.value)) & (High(sum) ^ High(right.value))) < 0 ? Overflow() : new(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Broad operator -(Broad left, Broad right)
    {
        Int128 rest = left.value - right.value;
        return ((High(left.value) ^ High(right.value)) & (High(left.value) ^ High(rest))) < 0 ? Overflow() : new(rest);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Broad operator -(Broad value) => default(Broad) - value;

    /// <summary>Factors under 2⁹⁵ and 2³¹ cannot overflow, and most products are of that kind.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Broad operator *(Broad left, Broad right) =>
        (left.HasShortTop && right.IsInt) || (left.IsInt && right.HasShortTop) || (left.IsLong && right.IsLong)
            ? new(left.value * right.value)
            : CheckedProduct(left, right);

    public static Broad operator /(Broad left, Broad right) =>
        new(left.IsLong && right.IsLong && right > 0 ? (long)left.value / (long)right.value : left.value / right.value);

    public static Broad operator %(Broad left, Broad right) =>
        new(left.IsLong && right.IsLong && right > 0 ? (long)left.value % (long)right.value : left.value % right.value);

    public static bool operator <(Broad left, Broad right) => left.value < right.value;

    public static bool operator >(Broad left, Broad right) => left.value > right.value;

    public static bool operator <=(Broad left, Broad right) => left.value <= right.value;

    public static bool operator >=(Broad left, Broad right) => left.value >= right.value;

    public static bool operator ==(Broad left, Broad right) => left.value == right.value;

    public static bool operator !=(Broad left, Broad right) => left.value != right.value;

    public int CompareTo(Broad other) => value.CompareTo(other.value);

    public bool Equals(Broad other) => value == other.value;

    public override bool Equals(object? obj) => obj is Broad other && Equals(other);

    public override string ToString() => value.ToString(CultureInfo.InvariantCulture);

    private bool IsInt => value == (int)value;

    private bool HasShortTop => High(value) == (int)High(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long High(Int128 value) => (long)(value >>> 64);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Broad CheckedProduct(Broad left, Broad right) => new(checked(left.value * right.value));

    private static Broad Overflow() => throw new OverflowException();
}
