using System.Globalization;
using System.Numerics;
using System.Text;

namespace BinaryIlp.Formats.Text;

/// <summary>Reads numbers such as 12, 1., .5 and 2.5E-3 exactly.</summary>
internal static class NumberParser
{
    private const int DigitsInLong = 18;

    /// <summary>The length of the unsigned number that starts the text, or 0. A number past a limit gives a refusal.</summary>
    public static int Parse(ReadOnlySpan<byte> text, out Rational value, out string? refusal)
    {
        (value, refusal) = (default, null);
        int length = CountDigits(text);
        ReadOnlySpan<byte> whole = text[..length], fraction = default;
        if (length < text.Length && text[length] == '.')
        {
            fraction = text.Slice(length + 1, CountDigits(text[(length + 1)..]));
            length += 1 + fraction.Length;
        }
        if (whole.IsEmpty && fraction.IsEmpty)
            return 0;
        length += ParseExponent(text[length..], out int exponent);
        fraction = fraction.TrimEnd((byte)'0');
        if (whole.Length + fraction.Length > Limits.Digits)
            refusal = $"the number has more digits than the limit of {Limits.Digits}";
        else if (Math.Abs(exponent) > Limits.Exponent)
            refusal = $"the exponent is past the limit of {Limits.Exponent}";
        else if (fraction.Length - exponent > Limits.DecimalPlaces)
            refusal = $"the number has more decimal places than the limit of {Limits.DecimalPlaces}";
        else
            value = Rational.Decimal(JoinDigits(whole, fraction), fraction.Length - exponent);
        return length;
    }

    public static bool TryParseWord(ReadOnlySpan<byte> word, out Rational value, out string? refusal)
    {
        int signs = word is [(byte)'+' or (byte)'-', ..] ? 1 : 0;
        int length = Parse(word[signs..], out value, out refusal);
        if (signs == 1 && word[0] == '-')
            value = -value;
        return length > 0 && signs + length == word.Length && refusal is null;
    }

    private static int CountDigits(ReadOnlySpan<byte> text)
    {
        int count = 0;
        while (count < text.Length && char.IsAsciiDigit((char)text[count]))
            count++;
        return count;
    }

    private static int ParseExponent(ReadOnlySpan<byte> text, out int exponent)
    {
        exponent = 0;
        if (text is not [(byte)'e' or (byte)'E', _, ..])
            return 0;
        int start = text[1] is (byte)'+' or (byte)'-' ? 2 : 1, digits = CountDigits(text[start..]);
        foreach (byte digit in text.Slice(start, digits))
            exponent = Math.Min(exponent * 10 + digit - '0', Limits.Exponent + 1);
        exponent = text[1] == '-' ? -exponent : exponent;
        return digits == 0 ? 0 : start + digits;
    }

    private static BigInteger JoinDigits(ReadOnlySpan<byte> whole, ReadOnlySpan<byte> fraction)
    {
        if (whole.Length + fraction.Length > DigitsInLong)
            return BigInteger.Parse(
                Encoding.ASCII.GetString(whole) + Encoding.ASCII.GetString(fraction), CultureInfo.InvariantCulture);
        long units = 0;
        foreach (byte digit in whole)
            units = units * 10 + digit - '0';
        foreach (byte digit in fraction)
            units = units * 10 + digit - '0';
        return units;
    }
}
