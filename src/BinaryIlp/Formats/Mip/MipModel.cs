using BinaryIlp.BranchAndBound;
using BinaryIlp.Formats.Text;

namespace BinaryIlp.Formats.Mip;

/// <summary>A variable as LP and MPS declare it. An absent bound is infinite.</summary>
internal sealed class MipVariable(Place place)
{
    public Place Place { get; } = place;

    public ExactDecimal? Lower { get; set; } = default(ExactDecimal);

    public ExactDecimal? Upper { get; set; }

    public bool IsInteger { get; set; }

    public bool IsBinary { get; set; }

    public bool IsFixed => Lower is not null && Lower == Upper;
}

/// <summary>Lower ≤ sum ≤ Upper. An absent side is infinite.</summary>
internal sealed class MipRow(int line, int name)
{
    public int Line { get; } = line;

    public int Name { get; } = name;

    public ExactDecimal? Lower { get; set; }

    public ExactDecimal? Upper { get; set; }
}

/// <summary>What an LP or MPS file says, before <see cref="MipExpander"/> turns it into integers over bits.</summary>
internal sealed class MipModel
{
    /// <summary>The row of the objective's entries.</summary>
    public const int ObjectiveRow = -1;

    /// <summary>
    /// The fixed variable by which our own files carry the objective's constant: readers disagree on all other ways.
    /// </summary>
    public const string ConstantName = "BILP_ONE";

    /// <summary>What our own files call the objective when the model has none.</summary>
    public const string NoObjectiveName = "NO_OBJ";

    // An entry's variable and digits share a term list, where most take eight bytes.
    private readonly TermList entries = new();
    private readonly List<short> entryPlaces = [];
    private readonly List<int> entryRows = [];

    public NameTable VariableNames { get; } = new();

    public List<MipVariable> Variables { get; } = [];

    public NameTable RowNames { get; } = new();

    public List<MipRow> Rows { get; } = [];

    public bool HasObjective { get; set; }

    public bool Maximize { get; set; }

    public ExactDecimal Constant { get; set; }

    public int EntryCount => entryRows.Count;

    public int Variable(ReadOnlySpan<byte> name, Place place)
    {
        int index = VariableNames.GetOrAdd(name);
        if (index == Variables.Count)
            Variables.Add(new(place));
        return index;
    }

    public void AddEntry(int row, int variable, ExactDecimal coefficient)
    {
        if (coefficient.Sign == 0)
            return;
        entries.Add(variable, coefficient.Units);
        entryPlaces.Add((short)coefficient.Places);
        entryRows.Add(row);
        HasObjective |= row == ObjectiveRow;
    }

    public int EntryRow(int entry) => entryRows[entry];

    public int EntryVariable(int entry) => entries.Literals[entry];

    public ExactDecimal EntryCoefficient(int entry) => new(entries.Coefficient(entry), entryPlaces[entry]);
}
