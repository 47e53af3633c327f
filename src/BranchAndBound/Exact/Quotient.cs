using System.Numerics;

namespace BinaryIlp.BranchAndBound.Exact;

/// <summary>Quotients of integers of any size, by a positive denominator.</summary>
internal static class Quotient
{
    public static BigInteger Floor(BigInteger numerator, BigInteger denominator)
    {
        (BigInteger quotient, BigInteger remainder) = BigInteger.DivRem(numerator, denominator);
        return remainder.Sign < 0 ? quotient - 1 : quotient;
    }

    public static BigInteger Ceiling(BigInteger numerator, BigInteger denominator) => -Floor(-numerator, denominator);

    /// <summary>A double next to the quotient, which may be infinite.</summary>
    public static double Approximate(BigInteger numerator, BigInteger denominator)
    {
        int top = (int)Math.Max(0, numerator.GetBitLength() - 62), bottom = (int)Math.Max(0, denominator.GetBitLength() - 62);
        return Math.ScaleB((long)(numerator >> top) / (double)(long)(denominator >> bottom), top - bottom);
    }

    /// <summary>A double that is at most the quotient, and within two units of its last place if it is in range.</summary>
    public static double RoundedDown(BigInteger numerator, BigInteger denominator)
    {
        int shift = (int)Math.Min(1000, 52 - numerator.GetBitLength() + denominator.GetBitLength());
        BigInteger digits = shift >= 0 ? Floor(numerator << shift, denominator) : Floor(numerator, denominator << -shift);
        return Math.Min(double.MaxValue, Math.ScaleB((long)digits, -shift));
    }
}
