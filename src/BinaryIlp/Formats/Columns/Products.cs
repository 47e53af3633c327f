using System.Runtime.InteropServices;
using BinaryIlp.BranchAndBound;

namespace BinaryIlp.Formats.Columns;

/// <summary>
/// Replaces each distinct product of literals by a hidden column y, with the clauses y → l for each factor and
/// (all factors) → y.
/// </summary>
internal sealed class Products(Func<int> newColumn)
{
    private readonly NameTable factorLists = new();
    private readonly List<(int Column, int Line)> products = [];

    public int Count => products.Count;

    /// <summary>The literal that stands for the product of the factors, which are sorted in place.</summary>
    public int Literal(List<int> factors, int line)
    {
        Span<int> sorted = CollectionsMarshal.AsSpan(factors);
        sorted.Sort();
        int distinct = 1;
        foreach (int factor in sorted[1..])
        {
            if (factor != sorted[distinct - 1])
                sorted[distinct++] = factor;
        }
        if (distinct == 1)
            return sorted[0];
        int index = factorLists.GetOrAdd(MemoryMarshal.AsBytes(sorted[..distinct]));
        if (index == products.Count)
            products.Add((newColumn(), line));
        return Lit.Positive(products[index].Column);
    }

    /// <summary>Adds the rows that define the products, after the file's own so that those keep their numbers.</summary>
    public List<HiddenColumn> Define(Problem problem, FileRows rows)
    {
        var hidden = new List<HiddenColumn>();
        for (int i = 0; i < products.Count; i++)
        {
            (int column, int line) = products[i];
            ReadOnlySpan<int> factors = MemoryMarshal.Cast<byte, int>(factorLists[i]);
            foreach (int factor in factors)
            {
                problem.Terms.Add(Lit.Negative(column), 1);
                problem.Terms.Add(factor, 1);
                problem.EndRow(RowSense.AtLeast, 1);
                rows.Add(line);
            }
            problem.Terms.Add(Lit.Positive(column), 1);
            foreach (int factor in factors)
                problem.Terms.Add(factor ^ 1, 1);
            int row = problem.EndRow(RowSense.AtLeast, 1);
            rows.Add(line);
            hidden.Add(new(column, row, row + 1));
        }
        return hidden;
    }
}
