using System.Globalization;
using System.Numerics;
using BinaryIlp.Formats;

namespace BinaryIlp.Cli.Bench;

/// <summary>Answers are compared as exact decimals, so that two which differ in their fortieth digit are told apart.</summary>
internal static class Decimals
{
    /// <summary>Null for empty text.</summary>
    public static Rational? Parse(string text)
    {
        if (text.Length == 0)
            return null;
        int point = text.IndexOf('.');
        string digits = point < 0 ? text : text.Remove(point, 1);
        return BigInteger.TryParse(digits, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out BigInteger value)
            ? Rational.Decimal(value, point < 0 ? 0 : digits.Length - point)
            : throw new FormatException($"'{text}' is not a decimal number.");
    }

    /// <summary>|a − b| as a share of the larger magnitude, and at most 1.</summary>
    public static double Distance(Rational a, Rational b)
    {
        var size = Rational.Max(a.Abs, b.Abs);
        return size.Sign == 0 ? 0 : Math.Min(1, ((a - b).Abs / size).ToDouble());
    }
}
