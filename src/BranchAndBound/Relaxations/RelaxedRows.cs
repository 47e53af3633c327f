using BinaryIlp.Algebra;
using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Work;

namespace BinaryIlp.BranchAndBound.Relaxations;

/// <summary>
/// Exact rows as a linear program in floats, each divided by its largest coefficient. Two rows that are the halves of
/// an equality become one, whose multiplier may have either sign.
/// </summary>
internal sealed class RelaxedRows<T>
    where T : struct, IExact<T>
{
    public RelaxedRows(Instance<T> instance, List<Row<T>> rows, ThreadContext context)
    {
        int n = instance.VariableCount, entries = 0;
        var placeOfTerms = new Dictionary<long, int>();
        var scratch = new T[2 * n];
        foreach (Row<T> row in rows)
        {
            context.Spend(30 + (8L * row.Length));
            if (placeOfTerms.Remove((long)row.HashTerms(1), out int place)
                && Rows[place].Degree + row.Degree == row.Total && row.HasTermsOf(Rows[place], 1, scratch))
            {
                Opposites[place] = row;
                continue;
            }
            placeOfTerms[(long)row.HashTerms(0)] = Rows.Count;
            Rows.Add(row);
            Opposites.Add(null);
            entries += row.Length;
            LargestCoefficient = ExactMath.Max(LargestCoefficient, row.Largest);
        }

        var matrix = new SparseMatrix<double>(n, new int[Rows.Count + 1], new int[entries], new double[entries]);
        Program = new(matrix, new double[Rows.Count], new bool[Rows.Count], new double[n]);
        for (int i = 0; i < Rows.Count; i++)
        {
            Program.RightSides[i] = WriteRow(Rows[i], ExactMath.Max<T>(Rows[i].Largest, 1), matrix, i);
            Program.IsEquality[i] = Opposites[i] is not null;
            context.Spend(10 + (4L * Rows[i].Length));
        }
        CostUnit = ExactMath.Max<T>(1, instance.Cost.Aggregate((T)0, ExactMath.Max) / (1L << 53));
        for (int v = 0; v < n; v++)
            Program.Costs[v] = ToFloat(instance.Cost[v]);
    }

    public LinearProgram<double> Program { get; }

    /// <summary>The exact row behind each of the program's.</summary>
    public List<Row<T>> Rows { get; } = [];

    /// <summary>The other half of each equality.</summary>
    public List<Row<T>?> Opposites { get; } = [];

    public T LargestCoefficient { get; }

    /// <summary>What the program's costs were divided by: 1, unless they are too large for a float.</summary>
    public T CostUnit { get; }

    /// <summary>Writes a row over the variables, divided, as the matrix's next. Returns its right side.</summary>
    public static double WriteRow(Row<T> row, T divisor, SparseMatrix<double> matrix, int index)
    {
        T rightSide = row.Degree;
        for (int k = 0, at = matrix.Starts[index]; k < row.Length; k++, at++)
        {
            bool negated = Lit.IsNegated(row.Literals[k]);
            matrix.Indices[at] = Lit.Variable(row.Literals[k]);
            matrix.Values[at] = T.Ratio(row.Coefficients[k], divisor) * (negated ? -1 : 1);
            rightSide -= negated ? row.Coefficients[k] : 0;
        }
        matrix.Starts[index + 1] = matrix.Starts[index] + row.Length;
        return T.Ratio(rightSide, divisor);
    }

    /// <summary>What each row's surplus, and last the cost, is a multiple of at 0/1 points.</summary>
    public double[] Grains() => [.. Rows.Select(row => T.Ratio(1, ExactMath.Max<T>(row.Largest, 1))), ToFloat(1)];

    public double ToFloat(T cost) => T.Ratio(cost, CostUnit);
}
