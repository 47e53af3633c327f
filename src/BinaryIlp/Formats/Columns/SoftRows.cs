using System.Numerics;
using BinaryIlp.BranchAndBound;

namespace BinaryIlp.Formats.Columns;

/// <summary>
/// Turns rows that may be violated at a price into hard rows. A hidden column r carries the price: Σ a·l ≥ b becomes
/// Σ a·l + M·r ≥ b, where M is b less the least that the sum can be.
/// </summary>
internal sealed class SoftRows(Problem problem, FileRows rows, ColumnNumbering columns, LinearSum objective)
{
    public List<HiddenColumn> Hidden { get; } = [];

    /// <summary>Ends the row whose terms start at <paramref name="start"/>.</summary>
    public void EndRow(int start, RowSense sense, BigInteger rightSide, Rational price, int line, int name = -1)
    {
        TermList terms = problem.Terms;
        int end = terms.Count;
        if (end - start == 1 && sense == RowSense.AtLeast && rightSide.IsOne && terms.Coefficient(start).IsOne)
        {
            // A lone literal can carry its price itself.
            objective.Add(terms.Literals[start] ^ 1, price);
            terms.Truncate(start);
            return;
        }

        BigInteger least = 0, most = 0;
        for (int k = start; k < end; k++)
        {
            BigInteger coefficient = terms.Coefficient(k);
            (least, most) = coefficient.Sign < 0 ? (least + coefficient, most) : (least, most + coefficient);
        }
        int column = columns.NewHidden(), firstRow = problem.RowCount;
        objective.Add(Lit.Positive(column), price);
        if (sense != RowSense.AtMost)
        {
            terms.Add(Lit.Positive(column), BigInteger.Max(rightSide - least, 0));
            problem.EndRow(RowSense.AtLeast, rightSide);
            rows.Add(line, name);
        }
        for (int k = start; sense == RowSense.Equal && k < end; k++)
            terms.Add(terms.Literals[k], terms.Coefficient(k));
        if (sense != RowSense.AtLeast)
        {
            terms.Add(Lit.Positive(column), BigInteger.Min(rightSide - most, 0));
            problem.EndRow(RowSense.AtMost, rightSide);
            rows.Add(line, name);
        }
        Hidden.Add(new(column, firstRow, problem.RowCount));
    }

    /// <summary>Adds the row that keeps the total price below <paramref name="top"/>, unless it cannot get there.</summary>
    public void KeepBelow(Rational top, int line)
    {
        BigInteger most = (top * objective.Scale).Ceiling() - 1, total = 0;
        TermList prices = objective.Terms;
        for (int k = 0; k < prices.Count; k++)
            total += prices.Coefficient(k);
        if (total <= most)
            return;
        for (int k = 0; k < prices.Count; k++)
            problem.Terms.Add(prices.Literals[k], prices.Coefficient(k));
        problem.EndRow(RowSense.AtMost, most);
        rows.Add(line, rows.Names.GetOrAdd("top"u8));
    }
}
