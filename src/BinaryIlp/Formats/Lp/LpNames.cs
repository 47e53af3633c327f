using BinaryIlp.Formats.Text;

namespace BinaryIlp.Formats.Lp;

/// <summary>
/// Where a name ends in the LP format. Tools write the keys of a variable in brackets, as in shift[2024-01-05,am], so between
/// brackets that match, signs and colons belong to the name.
/// </summary>
internal static class LpNames
{
    public static AsciiSet Delimiters { get; } = new("+-*^<>=:\\");

    /// <summary>Within a quadratic part, whose closing bracket may touch the last name.</summary>
    public static AsciiSet FactorDelimiters { get; } = new("+-*^<>=:\\]");

    /// <summary>Within the parentheses of a general constraint.</summary>
    public static AsciiSet OperandDelimiters { get; } = new("+-*^<>=:\\,)");

    public static AsciiSet LabelDelimiters { get; } = new(":\\");

    public static int Length(ReadOnlySpan<byte> text, AsciiSet delimiters)
    {
        int length = 0;
        while (length < text.Length && text[length] > ' ' && !delimiters.Contains(text[length]))
            length += IsOpening(text[length]) ? BracketsLength(text[length..]) : 1;
        return length;
    }

    private static bool IsOpening(byte c) => c is (byte)'[' or (byte)'(' or (byte)'{';

    /// <summary>
    /// Up to the matching bracket, or 1 if there is none. Only square brackets may hold a blank, and then no relation.
    /// </summary>
    private static int BracketsLength(ReadOnlySpan<byte> text)
    {
        const int Longest = 512;
        bool hasBlank = false, hasRelation = false;
        for (int i = 0, depth = 0; i < Math.Min(text.Length, Longest); i++)
        {
            hasBlank |= text[i] == ' ';
            hasRelation |= text[i] is (byte)'<' or (byte)'=' or (byte)'>';
            if (text[i] is < (byte)' ' or (byte)'\\' || (hasBlank && (hasRelation || text[0] != '[')))
                break;
            depth += IsOpening(text[i]) ? 1 : text[i] is (byte)']' or (byte)')' or (byte)'}' ? -1 : 0;
            if (depth == 0)
                return i + 1;
        }
        return 1;
    }
}
