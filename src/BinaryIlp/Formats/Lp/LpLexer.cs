using BinaryIlp.BranchAndBound;
using BinaryIlp.Formats.Mip;
using BinaryIlp.Formats.Text;

namespace BinaryIlp.Formats.Lp;

internal enum LpSection
{
    None,
    Minimize,
    Maximize,
    Rows,
    Bounds,
    Binaries,
    Generals,
    SemiContinuous,
    Unsupported,
    End,
}

/// <summary>The words of the CPLEX LP format: comments, section keywords, labels, relations and signed numbers.</summary>
internal sealed class LpLexer(Scanner scanner, MipModel model)
{
    private static readonly AsciiSet Delimiters = new("+-*^<>=:\\");

    private Place lineStart;

    public bool AtName => scanner.Current > ' ' && !Delimiters.Contains((byte)scanner.Current)
        && !char.IsAsciiDigit(scanner.Current) && scanner.Current is not ('.' or ',' or '[' or ']' or ';');

    public bool AtRelation => scanner.Current is '<' or '>' or '=';

    public bool AtLineStart => scanner.Here == lineStart;

    /// <summary>The section that a word opens, taken alone.</summary>
    public static LpSection SectionOf(ReadOnlySpan<byte> word) =>
        word.IsMinimize() ? LpSection.Minimize
        : word.IsMaximize() ? LpSection.Maximize
        : word.IsAnyOf("st", "s.t.", "st.") ? LpSection.Rows
        : word.IsAnyOf("bounds", "bound") ? LpSection.Bounds
        : word.IsAnyOf("binary", "binaries", "bin") ? LpSection.Binaries
        : word.IsAnyOf("general", "generals", "gen", "integer", "integers", "int") ? LpSection.Generals
        : word.IsAnyOf("semi", "semis") ? LpSection.SemiContinuous
        : word.IsAnyOf("sos", "pwlobj", "pwl") ? LpSection.Unsupported
        : word.IsAnyOf("end") ? LpSection.End : LpSection.None;

    /// <summary>Skips blanks and comments over any number of lines. False at the end of the file.</summary>
    public bool SkipSpace()
    {
        while (!scanner.SkipBlanks() || scanner.Current == '\\')
        {
            // GLPK writes the objective's constant only as a comment.
            if (scanner.TrySkip("\\* constant term ="u8))
                model.Constant += scanner.ReadNumberWord();
            if (!scanner.NextLine())
                return false;
            scanner.SkipBlanks();
            lineStart = scanner.Here;
        }
        return true;
    }

    public ReadOnlySpan<byte> ReadName() => AtName ? scanner.ReadName(Delimiters) : throw scanner.Expected("a variable");

    public bool AtSection()
    {
        Place start = scanner.Here;
        bool found = ReadSection(inList: false) != LpSection.None;
        scanner.MoveTo(start);
        return found;
    }

    /// <summary>Reads a section's keyword, if one starts the line here.</summary>
    public LpSection ReadSection(bool inList)
    {
        if (!AtLineStart || !char.IsAsciiLetter(scanner.Current))
            return LpSection.None;
        Place start = scanner.Here;
        ReadOnlySpan<byte> word = ReadName();
        scanner.SkipBlanks();
        LpSection section = (word.IsAnyOf("subject") && TrySkipWord("to")) || (word.IsAnyOf("such") && TrySkipWord("that"))
            || (word.IsAnyOf("lazy") && TrySkipWord("constraints")) || (word.IsAnyOf("user") && TrySkipWord("cuts"))
            ? LpSection.Rows
            : word.IsAnyOf("general") && TrySkipWord("constraints") ? LpSection.Unsupported : LpSection.None;
        if (section != LpSection.None)
        {
            scanner.TrySkip(':');
            return section;
        }

        section = scanner.Current == ':' || AtRelation ? LpSection.None : SectionOf(word);
        if (section == LpSection.SemiContinuous)
            scanner.TrySkip("-continuous"u8);
        if (section != LpSection.None && IsVariable(word, section, inList))
            section = LpSection.None;
        if (section == LpSection.None)
            scanner.MoveTo(start);
        return section;
    }

    /// <summary>Reads "name:", if it comes next. A label may hold what a variable may not, such as a leading digit.</summary>
    public ReadOnlySpan<byte> ReadLabel()
    {
        ReadOnlySpan<byte> rest = scanner.Rest;
        int length = rest.IndexOfAny(" \t:\\"u8);
        if (length <= 0 || rest[length..].TrimStart(" \t"u8) is not [(byte)':', ..] after)
            return default;
        scanner.Advance(rest.Length - after.Length + 1);
        return rest[..length];
    }

    /// <summary>In this format, &lt; means ≤ and &gt; means ≥.</summary>
    public RowSense ReadRelation()
    {
        SkipSpace();
        return scanner.TrySkip("<="u8) || scanner.TrySkip("=<"u8) || scanner.TrySkip('<') ? RowSense.AtMost
            : scanner.TrySkip(">="u8) || scanner.TrySkip("=>"u8) || scanner.TrySkip('>') ? RowSense.AtLeast
            : scanner.TrySkip("=="u8) || scanner.TrySkip('=') ? RowSense.Equal
            : throw scanner.Expected("a sign or a relation (>=, <= or =)");
    }

    /// <summary>Returns −1 or 1, or 0 where no sign stands.</summary>
    public int ReadSigns()
    {
        int sign = 0;
        while (SkipSpace() && scanner.Current is '+' or '-')
        {
            sign = (sign == 0 ? 1 : sign) * (scanner.Current == '-' ? -1 : 1);
            scanner.Advance();
        }
        return sign;
    }

    /// <summary>Reads a signed number or infinity, if the line has one next.</summary>
    public bool TryReadSide(out Side side)
    {
        Place start = scanner.Here;
        bool negative = false;
        for (; scanner.SkipBlanks() && scanner.Current is '+' or '-'; scanner.Advance())
            negative ^= scanner.Current == '-';
        bool finite = scanner.TryReadUnsigned(out ExactDecimal value);
        side = new(finite ? (negative ? -value : value) : null, negative, start);
        if (finite || (AtName && ReadName().IsInfinity()))
            return true;
        scanner.MoveTo(start);
        return false;
    }

    public Side ReadSide() => SkipSpace() && TryReadSide(out Side side) ? side : throw scanner.Expected("a number");

    public bool TrySkipWord(string keyword)
    {
        Place start = scanner.Here;
        bool found = AtName && ReadName().IsAnyOf(keyword);
        if (!found)
            scanner.MoveTo(start);
        return found;
    }

    // Modelling libraries do write variables called "gen" or "end". Such a word is no keyword where a sign follows it, nor where
    // a list of integers has yet to declare it.
    private bool IsVariable(ReadOnlySpan<byte> word, LpSection section, bool inList)
    {
        int known = model.VariableNames.Find(word);
        if (inList)
            return known >= 0 && model.Variables[known] is { IsInteger: false, IsFixed: false };
        bool signMayFollow = section is LpSection.Minimize or LpSection.Maximize or LpSection.Rows or LpSection.Bounds;
        return scanner.Current is '+' or '-' ? known >= 0 || !signMayFollow : known >= 0 && TrySkipWord("free");
    }
}
