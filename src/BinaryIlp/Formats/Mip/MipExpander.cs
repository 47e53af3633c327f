using System.Numerics;
using System.Text;
using BinaryIlp.BranchAndBound;
using BinaryIlp.Formats.Text;

namespace BinaryIlp.Formats.Mip;

/// <summary>
/// Turns an LP or MPS model into the engine's: integers become bits, fixed variables constants, and rows are scaled.
/// </summary>
internal sealed class MipExpander
{
    private readonly MipModel model;
    private readonly Scanner scanner;
    private readonly Problem problem = new();
    private readonly FileRows rows;
    private readonly IntegerRange?[] ranges;
    private readonly int[] firstColumns;
    private readonly int[] occurrences;

    // The entries of row r, the objective being −1, are order[rowStarts[r + 1]] up to order[rowStarts[r + 2]].
    private readonly int[] order;
    private readonly int[] rowStarts;

    private MipExpander(MipModel model, Scanner scanner)
    {
        (this.model, this.scanner) = (model, scanner);
        rows = new(model.RowNames);
        int count = model.Variables.Count;
        (ranges, firstColumns, occurrences) = (new IntegerRange?[count], new int[count], new int[count]);
        (order, rowStarts) = (new int[model.EntryCount], new int[model.Rows.Count + 3]);
        for (int entry = 0; entry < order.Length; entry++)
        {
            rowStarts[model.EntryRow(entry) + 3]++;
            occurrences[model.EntryVariable(entry)]++;
        }
        for (int i = 1; i < rowStarts.Length; i++)
            rowStarts[i] += rowStarts[i - 1];
        for (int entry = 0; entry < order.Length; entry++)
            order[rowStarts[model.EntryRow(entry) + 2]++] = entry;
    }

    public static ModelFile Expand(MipModel model, Scanner scanner) => new MipExpander(model, scanner).Expand();

    private ModelFile Expand()
    {
        var artefacts = new bool[ranges.Length];
        for (int row = 0; row < model.Rows.Count; row++)
            RemoveWritersDevices(row, artefacts);
        if (model.VariableNames.Find(Encoding.ASCII.GetBytes(MipModel.ConstantName)) is >= 0 and int one)
            artefacts[one] = model.Variables[one].IsFixed;
        FileVariables variables = AssignColumns(artefacts);

        var sum = new LinearSum(problem.Terms);
        for (int index = 0; index < model.Rows.Count; index++)
        {
            MipRow row = model.Rows[index];
            bool equality = row.Lower == row.Upper;
            if (row.Lower is { } lower)
                AddRow(sum, index, equality ? RowSense.Equal : RowSense.AtLeast, lower);
            if (row.Upper is { } upper && !equality)
                AddRow(sum, index, RowSense.AtMost, upper);
        }

        var objective = new LinearSum(new());
        AddEntries(objective, MipModel.ObjectiveRow);
        objective.AddConstant(model.Constant);
        if (model.Maximize)
            objective.Negate();
        if (model.HasObjective)
            (problem.Objective, problem.ObjectiveConstant) = (objective.Terms, objective.Constant);
        return new(problem, variables) { Rows = rows, Maximize = model.Maximize, ObjectivePlaces = objective.Places };
    }

    private ReadOnlySpan<int> Entries(int row) => order.AsSpan(rowStarts[row + 1]..rowStarts[row + 2]);

    /// <summary>
    /// Writers bring continuous variables of their own into integer models. Pyomo fixes one by a row, and GLPK and CPLEX
    /// write a range in LP as "sum − slack = b" with bounds on the slack.
    /// </summary>
    private void RemoveWritersDevices(int index, bool[] artefacts)
    {
        MipRow row = model.Rows[index];
        if (row.Lower is not { } side || row.Upper != side)
            return;
        foreach (int entry in Entries(index))
        {
            int v = model.EntryVariable(entry);
            MipVariable variable = model.Variables[v];
            if (variable.IsInteger || variable.IsFixed)
                continue;
            ExactDecimal coefficient = model.EntryCoefficient(entry);
            ReadOnlySpan<byte> name = model.VariableNames[v];
            if (Entries(index).Length == 1 && coefficient == ExactDecimal.One)
            {
                // Outside the bounds, the nearest bound leaves the row violated, as it should be.
                variable.Lower = variable.Upper = variable.Lower?.CompareTo(side) > 0 ? variable.Lower
                    : variable.Upper?.CompareTo(side) < 0 ? variable.Upper : side;
            }
            else if (occurrences[v] == 1 && coefficient == -ExactDecimal.One && (name.StartsWith("~r_"u8)
                || (row.Name >= 0 && name.StartsWith("Rg"u8) && name[2..].SequenceEqual(model.RowNames[row.Name]))))
            {
                (row.Lower, row.Upper) = (side + variable.Lower, side + variable.Upper);
                variable.Lower = variable.Upper = default(ExactDecimal);
                artefacts[v] = true;
                return;
            }
        }
    }

    private FileVariables AssignColumns(bool[] artefacts)
    {
        List<int> variables = VariableOrder();
        bool reusesNames = !artefacts.AsSpan().Contains(true);
        for (int v = 0; reusesNames && v < variables.Count; v++)
            reusesNames = variables[v] == v;
        NameTable names = reusesNames ? model.VariableNames : new();
        var columns = new List<int>();
        var integers = new Dictionary<int, IntegerRange>();
        foreach (int v in variables)
        {
            IntegerRange range = ranges[v] = RangeOf(v);
            firstColumns[v] = problem.VariableCount;
            problem.VariableCount = checked(problem.VariableCount + range.BitCount);
            if (artefacts[v])
                continue;
            int index = reusesNames ? v : names.GetOrAdd(model.VariableNames[v]);
            columns.Add(firstColumns[v]);
            if (range != IntegerRange.Binary)
                integers.Add(index, range);
        }
        return new(names, columns, integers);
    }

    /// <summary>
    /// First x1, x2, ... as far as they all exist, so that they keep their numbers in OPB; then the rest as they come.
    /// </summary>
    private List<int> VariableOrder()
    {
        var byNumber = new int[ranges.Length + 1];
        byNumber.AsSpan().Fill(-1);
        for (int v = 0; v < ranges.Length; v++)
        {
            if (FileVariables.NumberedIndex(model.VariableNames[v]) is >= 0 and int number && number < ranges.Length)
                byNumber[number] = v;
        }
        List<int> variables = [.. byNumber.AsSpan(0, Array.IndexOf(byNumber, -1))];
        for (int v = 0, numbered = variables.Count; v < ranges.Length; v++)
        {
            if ((uint)FileVariables.NumberedIndex(model.VariableNames[v]) >= numbered)
                variables.Add(v);
        }
        return variables;
    }

    private IntegerRange RangeOf(int v)
    {
        MipVariable variable = model.Variables[v];
        InputException Refusal(string cause) => scanner.Error(variable.Place, $"{Scanner.Quote(model.VariableNames[v])} {cause}");

        if (!variable.IsInteger)
        {
            return variable.IsFixed ? new(variable.Lower!.Value, 0)
                : throw Refusal("is a continuous variable; only binary, bounded integer and fixed variables can be solved for");
        }
        if (variable is { IsBinary: true, Lower.Sign: 0, Upper: null })
            return IntegerRange.Binary;
        BigInteger? least = variable.Lower?.Ceiling(), most = variable.Upper?.Floor();
        if (variable.IsBinary)
            (least, most) = (BigInteger.Max(least ?? 0, 0), BigInteger.Min(most ?? 1, 1));
        if (least is not { } lower || most is not { } upper)
            throw Refusal($"is an unbounded integer; give it {(least is null ? "a lower" : "an upper")} bound");
        if (lower > upper)
        {
            scanner.Warn(variable.Place, $"no integer lies within the bounds of {Scanner.Quote(model.VariableNames[v])}");
            problem.EndRow(RowSense.AtLeast, 1);
            rows.Add(variable.Place.Line, rows.Names.GetOrAdd([.. "bounds_of_"u8, .. model.VariableNames[v]]));
            return new(new(lower), 0);
        }
        if ((upper - lower).GetBitLength() > Limits.IntegerBits)
            throw Refusal($"is as good as unbounded: its range is past the limit of 2^{Limits.IntegerBits} values");
        return lower.IsZero && upper.IsOne ? IntegerRange.Binary : new(new(lower), upper - lower);
    }

    private void AddRow(LinearSum sum, int row, RowSense sense, ExactDecimal side)
    {
        sum.Begin();
        AddEntries(sum, row);
        sum.AddConstant(-side);
        problem.EndRow(sense, -sum.Constant);
        rows.Add(model.Rows[row].Line, model.Rows[row].Name);
    }

    private void AddEntries(LinearSum sum, int row)
    {
        foreach (int entry in Entries(row))
        {
            int v = model.EntryVariable(entry);
            ExactDecimal coefficient = model.EntryCoefficient(entry);
            IntegerRange range = ranges[v]!;
            if (range.Lower.Sign != 0)
                sum.AddConstant(coefficient * range.Lower);
            for (int bit = 0; bit < range.BitCount; bit++)
                sum.Add(Lit.Positive(firstColumns[v] + bit), bit == 0 ? coefficient
                    : coefficient * new ExactDecimal(range.Weight(bit)));
        }
    }
}
