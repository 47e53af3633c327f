using System.Globalization;
using System.Numerics;

namespace BinaryIlp.Formats;

/// <summary>The number <see cref="Units"/> / 10^<see cref="Places"/>, with no more places than it needs.</summary>
internal readonly record struct ExactDecimal : IComparable<ExactDecimal>
{
    public ExactDecimal(BigInteger units, int places = 0)
    {
        if (places < 0)
            (units, places) = (Shift(units, -places), 0);
        while (places > 0 && units.IsEven && (units % 10).IsZero)
            (units, places) = (units / 10, places - 1);
        (Units, Places) = (units, places);
    }

    public static ExactDecimal One => new(BigInteger.One);

    public BigInteger Units { get; }

    public int Places { get; }

    public int Sign => Units.Sign;

    public static ExactDecimal operator -(ExactDecimal a) => new(-a.Units, a.Places);

    public static ExactDecimal operator +(ExactDecimal a, ExactDecimal b)
    {
        int places = Math.Max(a.Places, b.Places);
        return new(a.InUnitsOf(places) + b.InUnitsOf(places), places);
    }

    public static ExactDecimal operator -(ExactDecimal a, ExactDecimal b) => a + -b;

    public static ExactDecimal operator *(ExactDecimal a, ExactDecimal b) => new(a.Units * b.Units, a.Places + b.Places);

    /// <summary>Multiplies by a power of ten.</summary>
    public static BigInteger Shift(BigInteger value, int places) => places == 0 ? value : value * BigInteger.Pow(10, places);

    /// <summary>This number times 10^<paramref name="places"/>, which are at least its own.</summary>
    public BigInteger InUnitsOf(int places) => Shift(Units, places - Places);

    public BigInteger Floor()
    {
        if (Places == 0)
            return Units;
        BigInteger quotient = BigInteger.DivRem(Units, Shift(1, Places), out BigInteger remainder);
        return remainder.Sign < 0 ? quotient - 1 : quotient;
    }

    public BigInteger Ceiling() => -(-this).Floor();

    public int CompareTo(ExactDecimal other) => (this - other).Sign;

    /// <summary>In full, without an exponent, whatever the culture.</summary>
    public override string ToString()
    {
        if (Places == 0)
            return Units.ToString(CultureInfo.InvariantCulture);
        string digits = BigInteger.Abs(Units).ToString(CultureInfo.InvariantCulture).PadLeft(Places + 1, '0');
        return (Sign < 0 ? "-" : "") + digits.Insert(digits.Length - Places, ".");
    }
}
