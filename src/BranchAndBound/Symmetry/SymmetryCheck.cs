using BinaryIlp.Algebra;
using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Reasoning;
using BinaryIlp.BranchAndBound.Work;

namespace BinaryIlp.BranchAndBound.Symmetry;

/// <summary>
/// Decides exactly whether lists of variables can be permuted at will. One swap and one rotation generate all permutations,
/// so it is enough that these two keep each cost, and turn each row into a row.
/// </summary>
internal sealed class SymmetryCheck<T>(Occurrences<T> occurrences, T[] cost, ThreadContext context)
    where T : struct, IExact<T>
{
    // For each variable, how far its image's literals are from its own.
    private readonly int[] shift = new int[occurrences.VariableCount];
    private readonly int[] literalSeen = new int[2 * occurrences.VariableCount], rowSeen = new int[occurrences.Rows.Length];
    private readonly T[] scratch = new T[2 * occurrences.VariableCount];
    private int stamp;

    public bool AreInterchangeable(int[][] lists) =>
        Array.TrueForAll(lists, list => list.Length == lists[0].Length)
        && CanRotate(lists[..2]) && CanRotate(lists);

    private int Image(int literal) => literal + shift[literal >> 1];

    private bool CanRotate(int[][] lists)
    {
        List<int> moved = [];
        for (int value = 0; value < lists.Length; value++)
        {
            for (int k = 0; k < lists[value].Length; k++)
                shift[lists[value][k]] = 2 * (lists[(value + 1) % lists.Length][k] - lists[value][k]);
            moved.AddRange(lists[value]);
        }
        bool holds = moved.TrueForAll(variable => cost[variable] == cost[Image(Lit.Positive(variable)) >> 1]
            && KeepsImplications(Lit.Positive(variable)) && KeepsImplications(Lit.Negative(variable))) && KeepsRows(moved);
        foreach (int variable in moved)
            shift[variable] = 0;
        return holds;
    }

    private bool KeepsImplications(int literal)
    {
        stamp++;
        foreach (int implied in occurrences.ImpliedBy(Image(literal)))
            literalSeen[implied] = stamp;
        context.Spend(6 + (2L * occurrences.ImpliedBy(literal).Length));
        foreach (int implied in occurrences.ImpliedBy(literal))
        {
            if (literalSeen[Image(implied)] != stamp)
                return false;
        }
        return true;
    }

    private bool KeepsRows(List<int> moved)
    {
        stamp++;
        Dictionary<ulong, Row<T>> byHash = [];
        List<(Row<T> Row, ulong ImageHash)> touched = [];
        foreach (int variable in moved)
        {
            for (int literal = Lit.Positive(variable); literal <= Lit.Negative(variable); literal++)
            {
                foreach ((int index, _) in occurrences.Of(literal))
                {
                    if (rowSeen[index] == stamp)
                        continue;
                    rowSeen[index] = stamp;
                    (ulong own, ulong image) = Hashes(occurrences.Rows[index]);
                    byHash[own] = occurrences.Rows[index];
                    touched.Add((occurrences.Rows[index], image));
                }
            }
        }
        return touched.TrueForAll(item => byHash.TryGetValue(item.ImageHash, out Row<T>? image) && Becomes(item.Row, image));
    }

    private (ulong Own, ulong Image) Hashes(Row<T> row)
    {
        ulong own = (uint)row.Degree.GetHashCode(), image = own;
        for (int k = 0; k < row.Length; k++)
        {
            ulong coefficient = (ulong)(uint)row.Coefficients[k].GetHashCode() << 32;
            own += SplitMix.Hash(coefficient | (uint)row.Literals[k]);
            image += SplitMix.Hash(coefficient | (uint)Image(row.Literals[k]));
        }
        context.Spend(30 + (3L * row.Length));
        return (own, image);
    }

    private bool Becomes(Row<T> row, Row<T> image)
    {
        bool same = row.Length == image.Length && row.Degree == image.Degree;
        for (int k = 0; k < image.Length; k++)
            scratch[image.Literals[k]] = image.Coefficients[k];
        for (int k = 0; k < row.Length && same; k++)
            same = scratch[Image(row.Literals[k])] == row.Coefficients[k];
        foreach (int literal in image.Literals)
            scratch[literal] = 0;
        context.Spend(20 + (3L * row.Length));
        return same;
    }
}
