using BinaryIlp.BranchAndBound;
using BinaryIlp.Formats.Mip;
using BinaryIlp.Formats.Text;

namespace BinaryIlp.Formats.Lp;

/// <summary>Reads the CPLEX LP format.</summary>
internal sealed class LpReader
{
    private readonly Scanner scanner;
    private readonly MipModel model = new();
    private readonly LpLexer lexer;
    private int objectiveLine;

    private LpReader(Scanner scanner)
    {
        this.scanner = scanner;
        lexer = new(scanner, model);
    }

    public static ModelFile Read(Scanner scanner) => new LpReader(scanner).ReadFile();

    private static RowSense Mirror(RowSense sense) =>
        sense == RowSense.AtLeast ? RowSense.AtMost : sense == RowSense.AtMost ? RowSense.AtLeast : sense;

    private ModelFile ReadFile()
    {
        LpSection section = LpSection.None;
        while (section != LpSection.End)
        {
            if (!lexer.SkipSpace())
                throw scanner.Expected("'End'");
            Place start = scanner.Here;
            LpSection next = lexer.ReadSection(inList: section is LpSection.Binaries or LpSection.Generals);
            if (next is LpSection.Minimize or LpSection.Maximize)
                ReadObjective(start, next == LpSection.Maximize);
            if (next == LpSection.None)
                ReadItem(section);
            else
                section = next;
        }
        ModelFile file = MipExpander.Expand(model, scanner);
        if (lexer.SkipSpace())
            scanner.Warn(scanner.Here, "what follows 'End' is ignored");
        while (scanner.NextLine())
            scanner.SkipLine();
        return file;
    }

    private void ReadItem(LpSection section)
    {
        switch (section)
        {
            case LpSection.Rows:
                ReadRow();
                break;
            case LpSection.Bounds:
                ReadBound();
                break;
            case LpSection.Binaries or LpSection.Generals:
                MipVariable variable = model.Variables[ReadVariable()];
                variable.IsInteger = true;
                variable.IsBinary |= section == LpSection.Binaries;
                break;
            case LpSection.SemiContinuous:
                throw scanner.Error(
                    scanner.Here, $"{Scanner.Quote(scanner.ReadWord())} is semi-continuous, which is not supported");
            case LpSection.Unsupported:
                throw scanner.Error("special ordered sets, piecewise-linear terms and general constraints are not supported");
            default:
                throw scanner.Expected(section == LpSection.None ? "'Minimize' or 'Maximize'" : "a sign or 'Subject To'");
        }
    }

    private void ReadObjective(Place start, bool maximize)
    {
        if (objectiveLine > 0)
            throw scanner.Error(start, $"a second objective; the first is on line {objectiveLine}");
        (objectiveLine, model.Maximize) = (start.Line, maximize);
        lexer.SkipSpace();
        model.HasObjective = lexer.AtSection() || !lexer.ReadLabel().IsAnyOf(MipModel.NoObjectiveName);
        ExactDecimal constant = ReadSum(MipModel.ObjectiveRow, out _);
        model.Constant += constant;
        model.HasObjective |= model.Constant.Sign != 0;
    }

    /// <summary>Reads "sum ≥ b", "b ≤ sum" or "a ≤ sum ≤ b".</summary>
    private void ReadRow()
    {
        ReadOnlySpan<byte> label = lexer.ReadLabel();
        var row = new MipRow(scanner.Here.Line, label.IsEmpty ? -1 : model.RowNames.GetOrAdd(label));
        model.Rows.Add(row);
        lexer.SkipSpace();
        RowSense? leftSense = ReadLeftSide(out Side left);
        ExactDecimal constant = ReadSum(model.Rows.Count - 1, out bool hasVariables);
        void Limit(RowSense sense, Side side)
        {
            ExactDecimal? value = side.For(sense, scanner) - constant;
            (row.Lower, row.Upper) =
                (sense == RowSense.AtMost ? row.Lower : value, sense == RowSense.AtLeast ? row.Upper : value);
        }

        if (leftSense is { } mirrored)
        {
            Limit(mirrored, left);
            if (!lexer.AtRelation)
                return;
        }
        else if (!hasVariables && lexer.AtSection())
        {
            throw scanner.Expected("a constraint");
        }
        Place place = scanner.Here;
        RowSense rightSense = lexer.ReadRelation();
        if (leftSense is { } other && (other == RowSense.Equal || rightSense != Mirror(other)))
            throw scanner.Error(place, "the two relations of a range must point the same way");
        Limit(rightSense, lexer.ReadSide());
        RequireEndOfRow();
    }

    /// <summary>Reads a number and a relation, if they come next, and returns the relation as seen from its right.</summary>
    private RowSense? ReadLeftSide(out Side side)
    {
        Place start = scanner.Here;
        if (lexer.TryReadSide(out side) && scanner.SkipBlanks() && lexer.AtRelation)
        {
            RowSense sense = lexer.ReadRelation();
            Place after = scanner.Here;
            // "0 >= 1" is a row without variables.
            bool endsRow = lexer.TryReadSide(out _) && (!scanner.SkipBlanks() || scanner.Current == '\\');
            scanner.MoveTo(after);
            if (!endsRow)
                return Mirror(sense);
        }
        scanner.MoveTo(start);
        return null;
    }

    // Were the rest of the line taken for a new row, "x >= 2 y" would be misread.
    private void RequireEndOfRow()
    {
        if (!scanner.SkipBlanks() || scanner.Current == '\\')
            return;
        Place place = scanner.Here;
        if (scanner.Rest.StartsWith("->"u8) || scanner.Rest.StartsWith("<->"u8))
            throw scanner.Error("indicator constraints are not supported");
        if (lexer.ReadLabel().IsEmpty)
            throw scanner.Expected("the end of the line, since the right side must be one number");
        scanner.MoveTo(place);
    }

    /// <summary>Adds the terms to the row, and returns the sum of the constants among them.</summary>
    private ExactDecimal ReadSum(int row, out bool hasVariables)
    {
        ExactDecimal constant = default;
        hasVariables = false;
        for (bool first = true; ; first = false)
        {
            int sign = lexer.ReadSigns();
            if (scanner.Current == '[' || (!first && scanner.Current is '*' or '^'))
                throw scanner.Error("quadratic terms are not supported in LP files; OPB has products");
            if (sign == 0 && (!first || lexer.AtRelation || lexer.AtSection()))
                return constant;
            bool hasNumber = scanner.TryReadUnsigned(out ExactDecimal coefficient);
            coefficient = hasNumber ? coefficient : ExactDecimal.One;
            coefficient = sign < 0 ? -coefficient : coefficient;
            bool star = hasNumber && lexer.SkipSpace() && scanner.TrySkip('*') && lexer.SkipSpace();
            if (hasNumber && !star && (!lexer.AtName || lexer.AtSection()))
            {
                constant += coefficient;
                continue;
            }
            model.AddEntry(row, ReadVariable(), coefficient);
            hasVariables = true;
        }
    }

    private int ReadVariable()
    {
        lexer.SkipSpace();
        Place place = scanner.Here;
        return model.Variable(lexer.ReadName(), place);
    }

    private void ReadBound()
    {
        RowSense? leftSense = lexer.TryReadSide(out Side left) ? Mirror(lexer.ReadRelation()) : null;
        MipVariable variable = model.Variables[ReadVariable()];
        void Limit(RowSense sense, Side side)
        {
            variable.Lower = sense == RowSense.AtMost ? variable.Lower : side.For(sense, scanner);
            variable.Upper = sense == RowSense.AtLeast ? variable.Upper : side.For(sense, scanner);
        }

        lexer.SkipSpace();
        if (leftSense is { } mirrored)
            Limit(mirrored, left);
        if (leftSense is null && lexer.TrySkipWord("free"))
        {
            (variable.Lower, variable.Upper) = (null, null);
        }
        else if (leftSense is null || lexer.AtRelation)
        {
            Place place = scanner.Here;
            RowSense sense = lexer.AtRelation ? lexer.ReadRelation() : throw scanner.Expected("a relation or 'free'");
            if (leftSense is { } other && (other == RowSense.Equal || sense != Mirror(other)))
                throw scanner.Error(place, "the two relations of a bound must point the same way");
            Limit(sense, lexer.ReadSide());
        }
    }
}
