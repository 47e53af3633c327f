using BinaryIlp.BranchAndBound;

namespace BinaryIlp.Formats;

/// <summary>
/// A column that a reader added, for a product, a soft row or a choice between rows. It is true just when false would violate
/// one of the rows from <paramref name="FirstRow"/> up to <paramref name="EndRow"/>.
/// </summary>
internal readonly record struct HiddenColumn(int Column, int FirstRow, int EndRow)
{
    /// <summary>
    /// The rows that define the column as a product; none if it is something else. A product's row starts with its column, and
    /// follows one row for each factor. In other rows the column comes last.
    /// </summary>
    public Range ProductRows(Problem problem)
    {
        if (FirstRow >= EndRow)
            return default;
        int start = problem.RowStart(FirstRow), factors = problem.RowEnd(FirstRow) - start - 1;
        bool isProduct = factors > 0 && factors <= FirstRow && problem.Terms.Literals[start] == Lit.Positive(Column);
        return isProduct ? (FirstRow - factors)..EndRow : default;
    }
}
