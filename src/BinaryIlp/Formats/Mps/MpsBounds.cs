using BinaryIlp.BranchAndBound;
using BinaryIlp.Formats.Mip;
using BinaryIlp.Formats.Text;

namespace BinaryIlp.Formats.Mps;

/// <summary>Reads the lines of the BOUNDS section.</summary>
internal sealed class MpsBounds(Scanner scanner, MpsRecord record, MipModel model)
{
    private readonly HashSet<int> bounded = [];
    private readonly HashSet<int> lowerGiven = [];

    /// <summary>Which field names the variable: the set's name before it and the value after it may be absent.</summary>
    public int VariableField =>
        record.Count == 2 || (record.Count == 3 && model.VariableNames.Find(record[1]) >= 0
            && (!record[0].IsAnyOf("bv", "fr", "mi", "pl") ? record.IsNumber(2) : model.VariableNames.Find(record[2]) < 0))
            ? 1 : 2;

    public void Read(Func<int, bool> isFirstSet)
    {
        int field = VariableField, index = model.VariableNames.Find(record[field]);
        ReadOnlySpan<byte> type = record[0];
        if (record.Count > 4)
            throw record.Error(4, "expected the end of the line after the bound");
        if (index < 0)
            throw record.Error(field, $"the variable {Scanner.Quote(record[field])} is not declared under COLUMNS");
        if (!type.IsAnyOf("lo", "li", "up", "ui", "fx", "fr", "mi", "pl", "bv", "sc", "si"))
            throw record.Error(0, $"expected a bound type such as UP, LO, FX or BV, found {Scanner.Quote(type)}");
        if (field == 2 && !isFirstSet(1))
            return;

        MipVariable target = model.Variables[index];
        bounded.Add(index);
        target.IsInteger |= type.IsAnyOf("li", "ui", "bv", "si");
        target.IsSemi |= type.IsAnyOf("sc", "si");
        if (type.IsAnyOf("lo", "li", "fx", "fr", "mi", "bv"))
        {
            lowerGiven.Add(index);
            target.Lower = type.IsAnyOf("bv") ? 0 : type.IsAnyOf("fr", "mi") ? null : Value(field + 1, RowSense.AtLeast);
        }
        if (type.IsAnyOf("up", "ui", "fx", "fr", "pl", "bv"))
            target.Upper = type.IsAnyOf("bv") ? 1 : type.IsAnyOf("fr", "pl") ? null : Value(field + 1, RowSense.AtMost);
        // Here a value of 0, like none, stands for no upper bound.
        if (type.IsAnyOf("sc", "si"))
            target.Upper = record.Count > field + 1 && Value(field + 1, RowSense.AtMost) is { Sign: not 0 } upper ? upper : null;
        // By the format's rule, a negative upper bound alone lifts the lower bound of 0.
        if (target.Upper?.Sign < 0 && !lowerGiven.Contains(index))
            target.Lower = null;
    }

    public void DefaultToBinary()
    {
        int example = -1;
        for (int v = model.Variables.Count - 1; v >= 0; v--)
        {
            if (model.Variables[v].IsInteger && !bounded.Contains(v))
                (model.Variables[v].IsBinary, example) = (true, v);
        }
        if (example < 0)
            return;
        string name = model.Quote(example);
        scanner.Warn(model.Variables[example].Place, $"integers without any bound, such as {name}, are taken to be 0 or 1");
    }

    private Rational? Value(int field, RowSense sense) => model.Meant(record.Side(field)).For(sense, scanner);
}
