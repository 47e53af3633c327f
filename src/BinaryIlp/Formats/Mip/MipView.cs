using System.Numerics;
using BinaryIlp.BranchAndBound;
using BinaryIlp.Formats.Text;

namespace BinaryIlp.Formats.Mip;

/// <summary>
/// A model as LP and MPS want it: whole integers in place of their bits, no negated literals, and each variable once in a
/// row. Hidden columns become plain binaries.
/// </summary>
internal sealed class MipView
{
    private readonly ModelFile file;
    private readonly List<int> firstColumns = [];
    private readonly int[] variableOfColumn;
    private readonly BigInteger[] sums;
    private readonly bool[] isTouched;
    private readonly List<int> touched = [];

    public MipView(ModelFile file)
    {
        this.file = file;
        int columns = file.Problem.VariableCount;
        (variableOfColumn, sums, isTouched) = (new int[columns], new BigInteger[columns], new bool[columns]);
        for (int v = 0; v < file.Variables.Count; v++)
            Add(file.Variables.Name(v), file.Variables.Range(v), file.Variables.FirstColumn(v));
        foreach (HiddenColumn hidden in file.Hidden)
            Add(null, IntegerRange.Binary, hidden.Column);

        Constant = file.ObjectiveValue(file.Problem.ObjectiveConstant);
        if (file.Problem.Objective is { } objective)
        {
            var terms = new List<(int Variable, BigInteger Coefficient)>();
            Constant += file.ObjectiveValue(Merge(objective, 0, objective.Count, terms));
            Objective = terms.ConvertAll(term => (term.Variable, file.ObjectiveValue(term.Coefficient)));
        }
        // Neither format can do without a variable, so an empty model gets this one too.
        if (Constant.Sign != 0 || Names.Count == 0)
        {
            Objective.Add((ConstantVariable = Names.Count, Constant));
            Add(MipModel.ConstantName, new(ExactDecimal.One, 0), 0);
        }
    }

    /// <summary>Null for a hidden column.</summary>
    public List<string?> Names { get; } = [];

    public List<IntegerRange> Ranges { get; } = [];

    /// <summary>In the author's sense and units.</summary>
    public List<(int Variable, ExactDecimal Coefficient)> Objective { get; } = [];

    /// <summary>The variable fixed at 1 that carries the objective's constant, or -1.</summary>
    public int ConstantVariable { get; } = -1;

    public string ObjectiveName => file.Problem.Objective is null ? MipModel.NoObjectiveName : "obj";

    private ExactDecimal Constant { get; }

    /// <summary>Replaces the list's content with the row's terms, and returns its right side.</summary>
    public BigInteger Row(int row, List<(int Variable, BigInteger Coefficient)> terms) =>
        file.Problem.RightSide(row) - Merge(file.Problem.Terms, file.Problem.RowStart(row), file.Problem.RowEnd(row), terms);

    /// <summary>The variables' names, each replaced if the target cannot hold it.</summary>
    public string[] VariableNames(NameRule rule)
    {
        List<string?> wanted = [.. Names];
        if (ConstantVariable >= 0)
            wanted[ConstantVariable] = null;
        string[] names = rule.Apply(wanted, "aux", reserved: MipModel.ConstantName);
        if (ConstantVariable >= 0)
            names[ConstantVariable] = MipModel.ConstantName;
        return names;
    }

    public string[] RowNames(NameRule rule) =>
        rule.Apply([.. Enumerable.Range(0, file.Problem.RowCount).Select(file.Rows.Name)], "c", reserved: ObjectiveName);

    /// <summary>Writes a comment for each variable whose name had to change.</summary>
    public void ListRenamed(string[] names, string commentMark, TextOutput output)
    {
        for (int v = 0; v < names.Length; v++)
        {
            if (Names[v] is { } original && original != names[v])
                output.EndLine($"{commentMark} {names[v]} stands for {NameEscapes.Escape(original)}");
        }
    }

    private void Add(string? name, IntegerRange range, int firstColumn)
    {
        variableOfColumn.AsSpan(firstColumn, range.BitCount).Fill(Names.Count);
        Names.Add(name);
        Ranges.Add(range);
        firstColumns.Add(firstColumn);
    }

    /// <summary>Returns the constant that is left when the terms are rewritten.</summary>
    private BigInteger Merge(TermList source, int start, int end, List<(int Variable, BigInteger Coefficient)> terms)
    {
        BigInteger constant = 0;
        for (int k = start; k < end; k++)
        {
            int column = Lit.Variable(source.Literals[k]), first = firstColumns[variableOfColumn[column]];
            bool negated = Lit.IsNegated(source.Literals[k]);
            sums[column] += negated ? -source.Coefficient(k) : source.Coefficient(k);
            constant += negated ? source.Coefficient(k) : 0;
            if (!isTouched[first])
                touched.Add(first);
            isTouched[first] = true;
        }
        terms.Clear();
        foreach (int first in touched)
        {
            int variable = variableOfColumn[first];
            (IntegerRange range, BigInteger coefficient) = (Ranges[variable], sums[first]);
            for (int bit = 1; bit < range.BitCount; bit++)
            {
                if (sums[first + bit] != coefficient * range.Weight(bit))
                    throw new InvalidDataException(
                        $"A row uses single bits of '{Names[variable]}'; delete the file's '#bilp' comments.");
            }
            sums.AsSpan(first, range.BitCount).Clear();
            isTouched[first] = false;
            constant -= coefficient * range.Lower.Units;
            if (!coefficient.IsZero)
                terms.Add((variable, coefficient));
        }
        touched.Clear();
        return constant;
    }
}
