using BinaryIlp.Formats.Mip;
using BinaryIlp.Formats.Text;

namespace BinaryIlp.Formats.Mps;

/// <summary>Reads the sections of an MPS file that are not linear.</summary>
internal sealed class MpsLogic(MpsRecord record, MipModel model)
{
    private readonly Dictionary<int, (int Left, Rational Value)> triangle = [];
    private bool isTriangle;
    private Rational weight;
    private int quadraticRow;
    private bool inList;

    /// <summary>Called at the start of each section.</summary>
    public void Begin() => inList = false;

    /// <summary>
    /// The objective has ½·xᵀQx, and QCMATRIX gives a row xᵀQx. QMATRIX and QCMATRIX list all of Q, and the others one triangle.
    /// </summary>
    public void BeginQuadratic(int objective)
    {
        isTriangle = record[0].IsAnyOf("quadobj", "qsection");
        weight = record[0].IsAnyOf("qcmatrix") ? 1 : new Rational(1, 2);
        bool namesRow = record[0].IsAnyOf("qcmatrix") || (record[0].IsAnyOf("qsection") && record.Count > 1);
        quadraticRow = namesRow && Row(1) != objective ? Row(1) : MipModel.ObjectiveRow;
        triangle.Clear();
    }

    public void ReadQuadratic()
    {
        RequireCount(3, "two variables and a coefficient");
        (int left, int right, Rational value) = (Variable(0), Variable(1), model.Meant(record.Number(2), record.PlaceOf(2)));
        int product = model.Product(left, right, record.PlaceOf(0));
        if (!isTriangle || triangle.TryAdd(product, (left, value)))
            model.AddEntry(quadraticRow, product, value * weight * (isTriangle && left != right ? 2 : 1));
        else if (left == right || triangle[product] != (right, value)) // Some writers list the mirror image too.
            throw record.Error(0, "a second entry for this quadratic term");
    }

    /// <summary>Reads "IF row variable value".</summary>
    public void ReadIndicator(int objective)
    {
        RequireCount(4, "IF, a row, a variable, and 0 or 1");
        MipRow row = model.Rows[Row(1)];
        if (row.When is not null || Row(1) == objective)
            throw record.Error(1, "an indicator needs a constraint that has no other");
        row.Implication = record[0].IsAnyOf("if") ? Implication.Forward : record[0].IsAnyOf("iff") ? Implication.Both
            : record[0].IsAnyOf("fi") ? Implication.Backward
            : throw record.Error(0, $"expected IF, found {Scanner.Quote(record[0])}");
        Rational value = record.Number(3);
        row.When = value == 0 || value == 1 ? new(Variable(2), value == 1)
            : throw record.Error(3, "an indicator must be compared with 0 or 1");
    }

    /// <summary>Reads "S1 name" or "S1 SOS name priority", or a member: "x 3", "x:3", "name x 3" or "x".</summary>
    public void ReadSetItem()
    {
        bool isMember = IsVariable(record[0]) ? record.Count == 2 && record.IsNumber(1)
            : record.Count == 3 && IsVariable(record[1]) && record.PlaceOf(0).Offset > 1;
        if (record[0].IsAnyOf("s1", "s2") && !(inList && isMember))
        {
            int label = record.Count > 2 && record[1].IsAnyOf("sos") ? 2 : 1;
            int name = label < record.Count ? model.RowNames.GetOrAdd(record[label]) : -1;
            model.Sets.Add(new(record.PlaceOf(0).Line, name, record[0][1] - '0'));
            inList = true;
            return;
        }
        if (!inList || record.Count > 3)
            throw record.Error(0, "expected a special ordered set of type S1 or S2, or a member and its weight");
        List<(int Variable, Rational Weight)> members = model.Sets[^1].Members;
        ReadOnlySpan<byte> last = record[record.Count - 1];
        if (last.LastIndexOf((byte)':') is > 0 and int colon && !IsVariable(last) && IsVariable(last[..colon])
            && NumberParser.TryParseWord(last[(colon + 1)..], out Rational attached, out _))
        {
            members.Add((model.VariableNames.Find(last[..colon]), attached));
        }
        else
        {
            members.Add(record.Count == 1 ? (Variable(0), members.Count)
                : (Variable(record.Count - 2), record.Number(record.Count - 1)));
        }
    }

    /// <summary>Reads "MAX name", or one of the lines after it: the result first, and then the operands.</summary>
    public void ReadFunctionItem()
    {
        if (record.Count == 1 && inList && IsVariable(record[0]))
        {
            model.Functions[^1].Variables.Add(Variable(0));
        }
        else if (record.Count == 1 && inList && record.IsNumber(0))
        {
            Side constant = model.Meant(record.Side(0));
            model.Functions[^1].AddConstant(constant.Value, constant.IsNegative);
        }
        else if (record.Count <= 2 && FunctionRow.KindOf(record[0]) is { } kind)
        {
            model.Functions.Add(new(record.PlaceOf(0), record.Count == 1 ? -1 : model.RowNames.GetOrAdd(record[1]), kind));
            inList = true;
        }
        else
        {
            throw record.Count == 1 && inList ? Undeclared(0)
                : record.Error(0, $"{Scanner.Quote(record[0])} {FunctionRow.Refusal}");
        }
    }

    private bool IsVariable(ReadOnlySpan<byte> name) => model.VariableNames.Find(name) >= 0;

    private InputException Undeclared(int field) =>
        record.Error(field, $"the variable {Scanner.Quote(record[field])} is not declared under COLUMNS");

    private int Variable(int field) => model.VariableNames.Find(record[field]) is >= 0 and int v ? v : throw Undeclared(field);

    private int Row(int field) => model.RowNames.Find(record[field]) is >= 0 and int row && row < model.Rows.Count ? row
        : throw record.Error(field, $"the row {Scanner.Quote(record[field])} is not declared under ROWS");

    private void RequireCount(int count, string fields)
    {
        if (record.Count != count && !(record.TrySplitAtColumns() && record.Count == count))
            throw record.Error(0, $"expected {fields}");
    }
}
