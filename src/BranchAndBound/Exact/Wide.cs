using System.Globalization;
using System.Numerics;

namespace BinaryIlp.BranchAndBound.Exact;

/// <summary>An integer of any size, for the models that <see cref="Broad"/> cannot hold.</summary>
internal readonly struct Wide(BigInteger value) : IExact<Wide>
{
    private readonly BigInteger value = value;

    public static BigInteger? InputLimit => null;

    public static double Room => double.PositiveInfinity;

    public static int Effort => 20;

    public BigInteger Big => value;

    public static Wide From(BigInteger value) => new(value);

    public static Wide Abs(Wide value) => new(BigInteger.Abs(value.value));

    public static double Ratio(Wide numerator, Wide denominator)
    {
        int shift = (int)Math.Max(0, denominator.value.GetBitLength() - 512);
        return (double)(numerator.value >> shift) / (double)(denominator.value >> shift);
    }

    public static Wide Scale(Wide value, double factor, Wide divisor)
    {
        if (factor == 0)
            return default;
        int shift = 52 - Math.ILogB(factor);
        return new((value.value * (long)Math.ScaleB(factor, shift) >> shift) / divisor.value);
    }

    public static implicit operator Wide(long value) => new(value);

    public static explicit operator double(Wide value) => (double)value.value;

    // BigInteger's own hash differs from process to process.
    public override int GetHashCode() => (int)(value % int.MaxValue);

    public static Wide operator +(Wide left, Wide right) => new(left.value + right.value);

    public static Wide operator -(Wide left, Wide right) => new(left.value - right.value);

    public static Wide operator -(Wide value) => new(-value.value);

    public static Wide operator *(Wide left, Wide right) => new(left.value * right.value);

    public static Wide operator /(Wide left, Wide right) => new(left.value / right.value);

    public static Wide operator %(Wide left, Wide right) => new(left.value % right.value);

    public static bool operator <(Wide left, Wide right) => left.value < right.value;

    public static bool operator >(Wide left, Wide right) => left.value > right.value;

    public static bool operator <=(Wide left, Wide right) => left.value <= right.value;

    public static bool operator >=(Wide left, Wide right) => left.value >= right.value;

    public static bool operator ==(Wide left, Wide right) => left.value == right.value;

    public static bool operator !=(Wide left, Wide right) => left.value != right.value;

    public int CompareTo(Wide other) => value.CompareTo(other.value);

    public bool Equals(Wide other) => value == other.value;

    public override bool Equals(object? obj) => obj is Wide other && Equals(other);

    public override string ToString() => value.ToString(CultureInfo.InvariantCulture);
}
