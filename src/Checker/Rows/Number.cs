using System.Numerics;

namespace BinaryIlp.Checker.Rows;

/// <summary>An integer of any size that, unlike a BigInteger, needs no allocation while it fits a long.</summary>
internal readonly struct Number
{
    private readonly long small;
    private readonly object? large;

    private Number(long small, object? large) => (this.small, this.large) = (small, large);

    public BigInteger Big => large is null ? small : (BigInteger)large;

    public int Sign => large is null ? Math.Sign(small) : Big.Sign;

    /// <summary>The value, or the nearest long.</summary>
    public long Clamped => large is null ? small : long.CreateSaturating(Big);

    public static implicit operator Number(long value) => new(value, null);

    public static implicit operator Number(BigInteger value) =>
        value.GetBitLength() < 64 ? new((long)value, null) : new(0, value);

    /// <exception cref="OverflowException">It does not fit.</exception>
    public T To<T>() where T : IBinaryInteger<T> => large is null ? T.CreateChecked(small) : T.CreateChecked(Big);
}

internal readonly record struct Term(Number Coefficient, int Literal);
