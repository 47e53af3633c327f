using System.Runtime.CompilerServices;
using BinaryIlp.BranchAndBound;

namespace BinaryIlp.Formats;

/// <summary>Reads the sums of an OPB file, and the blanks and comments around them.</summary>
internal sealed class OpbSumReader(Scanner scanner, ColumnNumbering columns, Products products)
{
    private readonly List<int> factors = [];

    public static AsciiSet Delimiters { get; } = new("+-*~;:<>=!/\\@\"");

    /// <summary>Nothing so far has gone beyond the strict linear syntax that proof checkers read.</summary>
    public bool IsStrict { get; set; } = true;

    /// <summary>Where the last term ended.</summary>
    public Place End { get; private set; }

    public bool AtName => char.IsAsciiLetter(scanner.Current) || scanner.Current is '_' or '$' or >= '\x80';

    /// <summary>Skips blanks and comments within a statement, over any number of lines. False at the end of the file.</summary>
    public bool SkipSpace()
    {
        while (!SkipSpaceOnLine())
        {
            if (!scanner.NextLine())
                return false;
            IsStrict = false;
            if (scanner.SkipBlanks() && scanner.Current == '*')
                scanner.SkipLine();
        }
        return true;
    }

    /// <summary>The same, but false at the end of the line.</summary>
    public bool SkipSpaceOnLine()
    {
        while (scanner.SkipBlanks() && scanner.Current == '/')
        {
            IsStrict = false;
            if (scanner.TrySkip("//"u8))
                scanner.SkipLine();
            else if (scanner.Rest.StartsWith("/*"u8))
                scanner.SkipComment("*/"u8);
            else
                break;
        }
        return !scanner.AtEndOfLine;
    }

    /// <summary>Reads terms until something else comes.</summary>
    public void Read(LinearSum sum)
    {
        End = scanner.Here;
        bool needsSign = false;
        while (true)
        {
            if (sum.Places == 0 && !needsSign && scanner.SkipBlanks())
                ReadPlainTerms(sum.Terms);
            if (!SkipSpace() || !TryReadTerm(sum, ref needsSign))
                return;
        }
    }

    /// <summary>Reads any signs and a number.</summary>
    public ExactDecimal ReadNumber(string purpose)
    {
        SkipSpace();
        bool negative = ReadSigns(out _);
        return TryReadUnsigned(out ExactDecimal value) ? (negative ? -value : value) : throw scanner.Expected(purpose);
    }

    /// <summary>VeriPB's rule, less the names that the engine keeps for its own proofs.</summary>
    private static bool IsStrictName(ReadOnlySpan<byte> name)
    {
        foreach (byte c in name)
        {
            if (!char.IsAsciiLetterOrDigit((char)c) && (char)c is not ('_' or '[' or ']' or '{' or '}' or '^'))
                return false;
        }
        return name.Length >= 2 && !name.StartsWith("_y"u8);
    }

    /// <summary>
    /// The fast way through the terms that fill large files: "+3 x12 " or "-1 ~x7 ", and no second factor. It stops before
    /// anything else, and reads nothing differently from <see cref="TryReadTerm"/>.
    /// </summary>
    private void ReadPlainTerms(TermList terms)
    {
        if (!columns.KeepsNumbers)
            return;
        ReadOnlySpan<byte> text = scanner.Rest;
        int done = 0;
        while (done < text.Length)
        {
            int at = done;
            bool negative = text[at] == '-';
            at += negative || text[at] == '+' ? 1 : 0;
            if (!TryReadDigits(text, ref at, 18, out long coefficient) || at + 3 >= text.Length)
                break;
            bool negated = text[at] == '~';
            at += negated ? 1 : 0;
            if (text[at++] != 'x' || text[at] == '0' || !TryReadDigits(text, ref at, 8, out long number)
                || at == text.Length || text[at] is not ((>= (byte)'0' and <= (byte)'9') or (>= (byte)';' and <= (byte)'>') or (byte)'+' or (byte)'-'))
            {
                break;
            }
            terms.Add(Lit.Of(columns.Numbered((int)number), !negated), negative ? -coefficient : coefficient);
            done = at;
        }
        if (done > 0)
        {
            scanner.Advance(done);
            End = scanner.Here with { Offset = scanner.Here.Offset - 1 };
        }
    }

    /// <summary>Reads from one to <paramref name="most"/> digits and the space that must follow them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryReadDigits(ReadOnlySpan<byte> text, ref int at, int most, out long value)
    {
        int start = at;
        for (value = 0; (uint)at < (uint)text.Length && (uint)(text[at] - '0') <= 9; at++)
            value = value * 10 + (text[at] - '0');
        return (uint)(at - start - 1) < (uint)most && (uint)at < (uint)text.Length && text[at++] == ' ';
    }

    // A number without a sign may start a term after a variable, as in "2 x1 3 x2". It may not be a constant there, nor
    // follow one: "2 x1 3" and "2 3 x1" have lost something.
    private bool TryReadTerm(LinearSum sum, ref bool needsSign)
    {
        Place start = scanner.Here;
        bool negative = ReadSigns(out bool signed);
        bool hasNumber = TryReadUnsigned(out ExactDecimal coefficient);
        if (hasNumber && !signed && needsSign)
            throw scanner.Error(start, "expected a variable or a sign between two numbers");
        if (hasNumber)
        {
            End = scanner.Here;
            IsStrict &= Scanner.IsBlank(scanner.Current);
        }
        ReadFactors(afterNumber: hasNumber);
        if (!hasNumber && factors.Count == 0)
            return signed ? throw scanner.Expected("a number or a variable after the sign") : false;

        IsStrict &= hasNumber && factors.Count == 1;
        coefficient = hasNumber ? coefficient : ExactDecimal.One;
        coefficient = negative ? -coefficient : coefficient;
        needsSign = factors.Count == 0;
        if (factors.Count > 0)
            sum.Add(factors.Count == 1 ? factors[0] : products.Literal(factors, start.Line), coefficient);
        else if (signed || sum.Terms.Count == sum.Start)
            sum.AddConstant(coefficient);
        else
            throw scanner.Expected("a variable after the coefficient");
        return true;
    }

    private void ReadFactors(bool afterNumber)
    {
        factors.Clear();
        while (SkipSpace())
        {
            bool star = (afterNumber || factors.Count > 0) && scanner.TrySkip('*') && SkipSpace();
            bool negated = scanner.TrySkip('~');
            IsStrict &= !star && !(negated && !AtName);
            if (negated)
                SkipSpace();
            if (!AtName || AtWideRelation())
            {
                if (star || negated)
                    throw scanner.Expected("a variable");
                return;
            }
            if (factors.Count == Limits.ProductLength)
                throw scanner.Error($"the product has more factors than the limit of {Limits.ProductLength}");
            ReadOnlySpan<byte> name = scanner.ReadName(Delimiters);
            IsStrict = IsStrict && IsStrictName(name) && (Scanner.IsBlank(scanner.Current) || scanner.Current == ';');
            factors.Add(Lit.Of(columns.Named(name), !negated));
            if (scanner.Current == ':')
                throw scanner.Error(End, $"a ';' is missing before the label {Scanner.Quote(name)}");
            End = scanner.Here;
        }
    }

    private bool AtWideRelation() => scanner.Current == '\xE2' && (scanner.Rest.StartsWith("≥"u8) || scanner.Rest.StartsWith("≤"u8));

    private bool ReadSigns(out bool signed)
    {
        bool negative = false;
        for (signed = false; scanner.Current is '+' or '-'; signed = true)
        {
            negative ^= scanner.Current == '-';
            scanner.Advance();
            IsStrict &= char.IsAsciiDigit(scanner.Current);
            SkipSpace();
        }
        return negative;
    }

    private bool TryReadUnsigned(out ExactDecimal value)
    {
        ReadOnlySpan<byte> text = scanner.Rest;
        if (!scanner.TryReadUnsigned(out value))
            return false;
        IsStrict = IsStrict && !text[..^scanner.Rest.Length].ContainsAny(".eE"u8);
        if (scanner.Current is '.' or ',')
            throw scanner.Error("a number has one decimal point at most, and no comma");
        return true;
    }
}
