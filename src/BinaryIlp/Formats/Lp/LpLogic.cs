using BinaryIlp.Formats.Mip;
using BinaryIlp.Formats.Text;

namespace BinaryIlp.Formats.Lp;

/// <summary>
/// Reads the parts of an LP file that are not linear: indicators, special ordered sets and general constraints.
/// </summary>
internal sealed class LpLogic(Scanner scanner, LpLexer lexer, MipModel model)
{
    /// <summary>Reads "z = 1 ->", or the same with CPLEX's other arrows, if that comes next.</summary>
    public void ReadCondition(MipRow row)
    {
        if (!lexer.AtName)
            return;
        Place start = scanner.Here;
        ReadOnlySpan<byte> name = lexer.ReadName();
        Rational value = 0;
        bool compares = scanner.SkipBlanks() && (scanner.TrySkip("=="u8) || scanner.TrySkip('='))
            && scanner.SkipBlanks() && scanner.TryReadUnsigned(out value) && scanner.SkipBlanks();
        Implication? arrow = !compares ? null
            : scanner.TrySkip("->"u8) ? Implication.Forward
            : scanner.TrySkip("<->"u8) ? Implication.Both
            : scanner.TrySkip("<-"u8) ? Implication.Backward : null;
        if (arrow is null)
        {
            scanner.MoveTo(start);
            return;
        }
        if (value != 0 && value != 1)
            throw scanner.Error(start, "an indicator must be compared with 0 or 1");
        (row.When, row.Implication) = (new(model.Variable(name, start), value == 1), arrow.Value);
        lexer.SkipSpace();
    }

    /// <summary>Reads "name: S1::", whose name may be absent, or a member, "x: 3".</summary>
    public void ReadSetItem()
    {
        Place start = scanner.Here;
        int? type = ReadSetType();
        int name = -1;
        if (type is null)
        {
            byte[] label = lexer.ReadLabel().ToArray();
            if (label.Length == 0 || !lexer.SkipSpace())
                throw scanner.Expected("a set, such as 'name: S1::', or a member and its weight, such as 'x:1'");
            type = ReadSetType();
            if (type is null)
            {
                if (model.Sets.Count == 0 || lexer.ReadSide().Value is not { } weight)
                    throw scanner.Error(
                        start, "expected a set that starts with 'S1::' or 'S2::', and gives each member a weight");
                model.Sets[^1].Members.Add((model.Variable(label, start), weight));
                return;
            }
            name = model.RowNames.GetOrAdd(label);
        }
        model.Sets.Add(new(start.Line, name, type.Value));
    }

    /// <summary>Reads "name: r = MAX ( x , y , 3 )".</summary>
    public void ReadFunction()
    {
        Place start = scanner.Here;
        ReadOnlySpan<byte> label = lexer.ReadLabel();
        int name = label.IsEmpty ? -1 : model.RowNames.GetOrAdd(label);
        lexer.SkipSpace();
        if (!lexer.AtName)
            throw scanner.Error(start, "this function " + FunctionRow.Refusal);
        int result = lexer.ReadVariable();
        if (!lexer.SkipSpace() || !scanner.TrySkip('=') || !lexer.SkipSpace())
            throw scanner.Expected("'='");
        ReadOnlySpan<byte> word =
            scanner.Rest[..(scanner.Rest.IndexOfAny(" \t("u8) is >= 0 and int end ? end : scanner.Rest.Length)];
        var function = new FunctionRow(
            start, name, FunctionRow.KindOf(word) ?? throw scanner.Error($"{Scanner.Quote(word)} {FunctionRow.Refusal}"));
        scanner.Advance(word.Length);
        function.Variables.Add(result);
        if (!lexer.SkipSpace() || !scanner.TrySkip('('))
            throw scanner.Expected("'('");
        do
            ReadOperand(function);
        while (lexer.SkipSpace() && scanner.TrySkip(','));
        if (!scanner.TrySkip(')'))
            throw scanner.Expected("',' or ')'");
        model.Functions.Add(function);
    }

    private int? ReadSetType()
    {
        Place start = scanner.Here;
        int type = scanner.TrySkip("S1"u8) ? 1 : scanner.TrySkip("S2"u8) ? 2 : 0;
        if (type > 0 && scanner.SkipBlanks() && scanner.TrySkip("::"u8))
            return type;
        scanner.MoveTo(start);
        return null;
    }

    private void ReadOperand(FunctionRow function)
    {
        lexer.SkipSpace();
        if (lexer.TryReadSide(out Side side))
        {
            function.AddConstant(side.Value, side.IsNegative);
            return;
        }
        // A name with a comma of its own stands between blanks.
        bool isWhole = model.VariableNames.Find(scanner.Rest[..LpNames.Length(scanner.Rest, LpNames.Delimiters)]) >= 0;
        function.Variables.Add(lexer.ReadVariable(isWhole ? LpNames.Delimiters : LpNames.OperandDelimiters));
    }
}
