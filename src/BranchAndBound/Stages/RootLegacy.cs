using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Presolve;
using BinaryIlp.BranchAndBound.Reasoning;
using BinaryIlp.BranchAndBound.Relaxations;
using BinaryIlp.BranchAndBound.Work;

namespace BinaryIlp.BranchAndBound.Stages;

/// <summary>
/// What a root's relaxation leaves to the next stage's, so that a restart does not lose its work. Each solution of the new stage
/// is one of the old, so the cuts stay valid. The rest is advice.
/// </summary>
/// <param name="Multipliers">Rows with their multipliers, as if each row's largest coefficient were 1.</param>
internal sealed record RootLegacy<T>(List<Row<T>> Cuts, List<(Row<T> Row, double Value)> Multipliers, double[] Point)
    where T : struct, IExact<T>
{
    /// <summary>The same over the next stage's variables. A proof has no rows for the cuts there, and goes without.</summary>
    public RootLegacy<T> Inward(Reduction<T> reduction, int variableCount, bool keepCuts, ThreadContext context)
    {
        var builder = new RowBuilder<T>(variableCount, context, null);
        double unit = T.Ratio(reduction.Unit, 1);
        List<(Row<T>, double)> multipliers =
            reduction.Shifts.ConvertAll(shift => (shift.Clause, -T.Ratio(shift.Weight, reduction.Unit)));
        foreach ((Row<T> row, double value) in Multipliers)
        {
            int largest = Array.FindIndex(row.Literals, literal => reduction.Inward(literal) >= 0);
            if (largest >= 0 && reduction.Inward(row, builder) is { } inner)
                multipliers.Add((inner, value * T.Ratio(row.Coefficients[largest], row.Largest) / unit));
        }
        var point = new double[variableCount];
        for (int v = 0; v < Point.Length; v++)
        {
            if (reduction.Inward(Lit.Positive(v)) is >= 0 and var literal)
                point[literal >> 1] = Lit.IsNegated(literal) ? 1 - Point[v] : Point[v];
        }
        context.Spend(4L * Point.Length);
        List<Row<T>> cuts = keepCuts ? [.. Cuts.Select(cut => reduction.Inward(cut, builder)).OfType<Row<T>>()] : [];
        return new(cuts.FindAll(cut => cut.Length > 1), multipliers, point);
    }

    /// <summary>A multiplier for each of these rows, which are known again by their terms.</summary>
    public double[] MultipliersFor(RelaxedRows<T> rows, ThreadContext context)
    {
        Dictionary<ulong, double> byTerms = [];
        foreach ((Row<T> row, double value) in Multipliers)
            byTerms[row.HashTerms(0)] = byTerms.GetValueOrDefault(row.HashTerms(0)) + value;
        var values = new double[rows.Rows.Count];
        for (int i = 0; i < values.Length; i++)
        {
            byTerms.Remove(rows.Rows[i].HashTerms(0), out double own);
            values[i] = rows.Opposites[i] is { } other ? own - byTerms.GetValueOrDefault(other.HashTerms(0)) : Math.Max(0, own);
        }
        context.Spend(8L * rows.Program.Rows.Entries);
        return values;
    }
}
