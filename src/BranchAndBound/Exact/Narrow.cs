using System.Globalization;
using System.Numerics;

namespace BinaryIlp.BranchAndBound.Exact;

/// <summary>
/// A long, for models in which the coefficients of each row add up to at most <see cref="InputLimit"/>. Derivations
/// keep within <see cref="Room"/>; the arithmetic is checked as well, so that a slip there could not go unseen.
/// </summary>
internal readonly struct Narrow(long value) : IExact<Narrow>
{
    private readonly long value = value;

    public static BigInteger? InputLimit => 1L << 52;

    public static double Room => 1L << 59;

    public static int Effort => 1;

    public BigInteger Big => value;

    public long Value => value;

    public static Narrow From(BigInteger value) => new((long)value);

    public static Narrow Abs(Narrow value) => new(checked((value.value ^ (value.value >> 63)) - (value.value >> 63)));

    public static double Ratio(Narrow numerator, Narrow denominator) => (double)numerator.value / denominator.value;

    public static Narrow Scale(Narrow value, double factor, Narrow divisor) =>
        new(checked((long)((value.value * factor / divisor.value) + 0.5)));

    public static implicit operator Narrow(long value) => new(value);

    public static explicit operator double(Narrow value) => value.value;

    public override int GetHashCode() => (int)(value ^ (value >> 32));

    public static Narrow operator +(Narrow left, Narrow right) => new(checked(left.value + right.value));

    public static Narrow operator -(Narrow left, Narrow right) => new(checked(left.value - right.value));

    public static Narrow operator -(Narrow value) => new(checked(-value.value));

    public static Narrow operator *(Narrow left, Narrow right) => new(checked(left.value * right.value));

    public static Narrow operator /(Narrow left, Narrow right) => new(left.value / right.value);

    public static Narrow operator %(Narrow left, Narrow right) => new(left.value % right.value);

    public static bool operator <(Narrow left, Narrow right) => left.value < right.value;

    public static bool operator >(Narrow left, Narrow right) => left.value > right.value;

    public static bool operator <=(Narrow left, Narrow right) => left.value <= right.value;

    public static bool operator >=(Narrow left, Narrow right) => left.value >= right.value;

    public static bool operator ==(Narrow left, Narrow right) => left.value == right.value;

    public static bool operator !=(Narrow left, Narrow right) => left.value != right.value;

    public int CompareTo(Narrow other) => value.CompareTo(other.value);

    public bool Equals(Narrow other) => value == other.value;

    public override bool Equals(object? obj) => obj is Narrow other && Equals(other);

    public override string ToString() => value.ToString(CultureInfo.InvariantCulture);
}
