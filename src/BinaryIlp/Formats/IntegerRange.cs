using System.Numerics;

namespace BinaryIlp.Formats;

/// <summary>
/// The values Lower, Lower + 1, ..., Lower + Width, as Lower plus a weighted sum of bits. The weights are 1, 2, 4, ... and
/// the last is cut so that they add up to Width, so the range needs no row. A fixed variable has width 0 and no bits.
/// </summary>
internal sealed record IntegerRange(ExactDecimal Lower, BigInteger Width)
{
    public static IntegerRange Binary { get; } = new(default, 1);

    public int BitCount { get; } = (int)Width.GetBitLength();

    public ExactDecimal Upper => Lower + new ExactDecimal(Width);

    public bool IsWithinZeroAndOne => Lower.Places == 0 && Lower.Sign >= 0 && Lower.Units + Width <= 1;

    public BigInteger Weight(int bit) => bit < BitCount - 1 ? BigInteger.One << bit : Width - (BigInteger.One << bit) + 1;

    public ExactDecimal Decode(ReadOnlySpan<bool> bits)
    {
        BigInteger sum = 0;
        for (int bit = 0; bit < BitCount; bit++)
            sum += bits[bit] ? Weight(bit) : 0;
        return Lower + new ExactDecimal(sum);
    }

    /// <summary>Sets the bits, unless the value is not in the range.</summary>
    public bool TryEncode(ExactDecimal value, Span<bool> bits)
    {
        ExactDecimal offset = value - Lower;
        BigInteger rest = offset.Units;
        if (offset.Places > 0 || rest.Sign < 0 || rest > Width)
            return false;
        for (int bit = BitCount - 1; bit >= 0; bit--)
        {
            bits[bit] = rest >= Weight(bit);
            rest -= bits[bit] ? Weight(bit) : 0;
        }
        return true;
    }
}
