using BinaryIlp.Algebra;
using BinaryIlp.BranchAndBound.Integers;
using BinaryIlp.BranchAndBound.Work;

namespace BinaryIlp.BranchAndBound.Searches.IntegerRelaxation;

/// <summary>
/// Rows over integers as a linear program, with one column for each free variable, which runs from 0 to 1 over its range.
/// </summary>
internal sealed class IntegerProgram
{
    private readonly List<IntegerRow> rows = [];
    private readonly IntegerRow costRow;
    private readonly List<double> reaches = [], lengths = [];
    private readonly double costReach;
    private readonly long[] origins, ranges;

    public IntegerProgram(IntegerModel model, List<IntegerRow> given, long[] lower, ThreadContext context)
    {
        var isUsed = new bool[model.Variables.Count];
        foreach (IntegerRow row in given.Append(model.CostRow))
            Array.ForEach(row.Views, view => isUsed[view >> 1] = true);
        long Range(int variable) => -lower[Lit.Negative(variable)] - lower[Lit.Positive(variable)];
        Columns = [.. Enumerable.Range(0, isUsed.Length)
            .Where(j => (isUsed[j] || model.Variables[j].IsBit) && j != model.Objective && Range(j) > 0)];
        (origins, ranges) = (Array.ConvertAll(Columns, j => lower[2 * j]), Array.ConvertAll(Columns, Range));
        int[] columnOf = ColumnOf = new int[model.Variables.Count];
        Array.Fill(columnOf, -1);
        for (int column = 0; column < Columns.Length; column++)
            columnOf[Columns[column]] = column;
        List<int> starts = [0], indices = [];
        List<double> values = [], sides = [];
        IntegerRow? opposite = null;
        foreach (IntegerRow row in given)
        {
            if (row == opposite)
                continue;
            long side = Write(row);
            if (indices.Count == starts[^1] || ((opposite = row.Opposite) is null && IsIdle(row)))
            {
                indices.RemoveRange(starts[^1], indices.Count - starts[^1]);
                values.RemoveRange(starts[^1], values.Count - starts[^1]);
                continue;
            }
            lengths.Add(values.Skip(starts[^1]).Max(Math.Abs));
            starts.Add(indices.Count);
            sides.Add(side);
            rows.Add(row);
            reaches.Add(row.Reach(model.Variables));
            context.Spend(40 + (12L * row.Length));
        }
        var matrix = new SparseMatrix<double>(Columns.Length, [.. starts], [.. indices], [.. values]);
        (costRow, costReach, Offset) = (model.CostRow, model.CostRow.Reach(model.Variables), Write(model.CostRow));
        var costs = new double[Columns.Length];
        for (int k = starts[^1]; k < indices.Count; k++)
            costs[indices[k]] = -values[k];
        Program = new(matrix, [.. sides], [.. rows.ConvertAll(row => row.Opposite is not null)], costs);

        bool IsIdle(IntegerRow row) => row.Views.Select((view, k) => row.Coefficients[k] * lower[view]).Sum() >= row.Degree;

        long Write(IntegerRow row)
        {
            long side = row.Degree;
            for (int k = 0; k < row.Length; k++)
            {
                (int variable, long coefficient) =
                    (row.Views[k] >> 1, Lit.IsNegated(row.Views[k]) ? -row.Coefficients[k] : row.Coefficients[k]);
                side -= variable == model.Objective ? 0 : coefficient * lower[2 * variable];
                if (variable == model.Objective || Range(variable) == 0)
                    continue;
                indices.Add(columnOf[variable]);
                values.Add((double)coefficient * Range(variable));
            }
            return side;
        }
    }

    public LinearProgram<double> Program { get; }

    /// <summary>The exact row behind each of the program's.</summary>
    public IReadOnlyList<IntegerRow> Rows => rows;

    /// <summary>The variable of each column.</summary>
    public int[] Columns { get; }

    /// <summary>The column of each variable, or −1.</summary>
    public int[] ColumnOf { get; }

    /// <summary>The objective variable is this more than the program's cost.</summary>
    public long Offset { get; }

    /// <summary>A row's largest entry in the program.</summary>
    public double LengthOf(int row) => lengths[row];

    public double ToColumn(int column, long value) => (value - origins[column]) / (double)ranges[column];

    public double ToValue(int column, double share) => origins[column] + ((share > 0 ? Math.Min(share, 1) : 0) * ranges[column]);

    /// <summary>
    /// Rounds the multipliers to integers that are as large as a sum allows. The cost row's is the unit, and a ray leaves it out.
    /// One that is not a sane number counts as 0.
    /// </summary>
    public List<(IntegerRow Row, long Multiplier)> Summands(ReadOnlySpan<double> multipliers, bool isRay)
    {
        (double reach, double largest) = (isRay ? 0 : costReach, 0);
        for (int i = 0; i < rows.Count; i++)
        {
            if (Math.Abs(multipliers[i]) < 1e30)
                (reach, largest) =
                    (reach + (Math.Abs(multipliers[i]) * reaches[i]), Math.Max(largest, Math.Abs(multipliers[i]) * lengths[i]));
        }
        double scale = IntegerRow.Room / 4 / Math.Max(reach, 1e-30), negligible = 1e-6 * Math.Min(largest, isRay ? largest : 1);
        List<(IntegerRow, long)> summands = isRay || scale < 1 ? [] : [(costRow, (long)(scale = Math.Floor(scale)))];
        for (int i = 0; i < rows.Count; i++)
        {
            double magnitude = Math.Abs(multipliers[i]);
            IntegerRow? row = multipliers[i] > 0 ? rows[i] : rows[i].Opposite;
            if (row is not null && magnitude < 1e30 && magnitude * lengths[i] > negligible
                && (long)((magnitude * scale) + 0.5) is > 0 and var whole)
                summands.Add((row, whole));
        }
        return summands;
    }
}
