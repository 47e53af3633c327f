using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Reasoning;
using BinaryIlp.BranchAndBound.Work;

namespace BinaryIlp.BranchAndBound.Symmetry;

/// <summary>
/// Finds values that can be renamed at will: colours, registers, clusters, bins. The literals of a choice that look alike are
/// the candidates. Where they turn out to differ, as registers do that survive calls, each kind is tried again by itself.
/// Hashes only propose; <see cref="SymmetryCheck{T}"/> decides.
/// </summary>
internal sealed class InterchangeableValues<T>(Occurrences<T> occurrences, T[] cost, ThreadContext context)
    where T : struct, IExact<T>
{
    /// <summary>Each success buys further tries, up to this. Without one, they end within a unit for each entry.</summary>
    private const int MostEffortPerEntry = 60;

    /// <summary>Two values could at best halve the search, and ordering them has cost more than that.</summary>
    private const int FewestValues = 3;

    private readonly Territories<T> territories = new(occurrences, cost, context);
    private readonly bool[] taken = new bool[occurrences.VariableCount];
    private readonly List<int[][]> groups = [];
    private SymmetryCheck<T>? check;
    private long deadline, lastDeadline;

    /// <summary>Disjoint groups, each with a list of variables for each value, counterparts at the same place.</summary>
    public List<int[][]> Find()
    {
        Row<T>[] rows = occurrences.Rows;
        lastDeadline = context.Used + 5000 + (MostEffortPerEntry * occurrences.EntryCount);
        for (int pass = 0; pass < 2 && groups.Count == 0; pass++)
        {
            deadline = context.Used + 200 + (occurrences.EntryCount / (pass == 0 ? 2 : 8));
            for (int index = 0; index < rows.Length && context.Used < deadline; index++)
            {
                // The halves of "exactly one" stand side by side. Other rows are a poorer guess: they also keep rivals apart.
                Row<T> row = rows[index];
                bool isExactlyOne = index > 0 && row.IsAtMostOne && rows[index - 1].IsClause
                    && rows[index - 1].Length == row.Length && rows[index - 1].Literals[0] == (row.Literals[0] ^ 1);
                if (row.Length >= FewestValues && isExactlyOne == (pass == 0) && (row.IsAtMostOne || row.IsClause))
                    TryChoice(row);
            }
            context.Spend(rows.Length);
        }
        return groups;
    }

    /// <summary>Whether a single row forbids that both literals are true.</summary>
    public bool Excludes(int first, int second)
    {
        context.Spend(6 + occurrences.CountOf(first ^ 1));
        ReadOnlySpan<Occurrences<T>.Entry> others = occurrences.Of(second ^ 1);
        int at = 0;
        foreach ((int row, _) in occurrences.Of(first ^ 1))
        {
            while (at < others.Length && others[at].Row < row)
                at++;
            if (at < others.Length && others[at].Row == row && occurrences.Rows[row].IsAtMostOne)
                return true;
        }
        return occurrences.ImpliedBy(first).Contains(second ^ 1);
    }

    private void TryChoice(Row<T> row)
    {
        int[] literals = Array.FindAll(row.Literals, literal => !taken[literal >> 1]);
        context.Spend(10 + row.Length);
        TryEachKind(literals, Array.ConvertAll(literals, territories.Look));
    }

    private void TryEachKind(int[] literals, ulong[] looks)
    {
        Sorting.Descending<ulong>(looks, literals);
        context.Spend(12L * literals.Length);
        for (int start = 0, end = 0; start < literals.Length && context.Used < lastDeadline; start = end)
        {
            while (end < literals.Length && looks[end] == looks[start])
                end++;
            (int first, int last) = (literals[start], literals[end - 1]);
            if (end - start >= FewestValues && (Excludes(first, last) || Excludes(first ^ 1, last ^ 1)))
                Try(literals[start..end]);
        }
    }

    private void Try(int[] values)
    {
        long before = context.Used;
        if (territories.Divide(values) is not { } lists)
        {
            TryEachKind(values, territories.Looks);
            return;
        }
        if (lists.Length == 0 || Array.Exists(lists, list => Array.Exists(list, variable => taken[variable]))
            || !(check ??= new(occurrences, cost, context)).AreInterchangeable(lists))
        {
            return;
        }
        groups.Add(lists);
        foreach (int[] list in lists)
            Array.ForEach(list, variable => taken[variable] = true);
        deadline = Math.Min(lastDeadline, deadline + context.Used - before);
    }
}
