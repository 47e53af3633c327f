using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Stages;
using BinaryIlp.BranchAndBound.Work;

namespace BinaryIlp.BranchAndBound.Searches.Tree;

/// <summary>
/// The lazy rows that the relaxation holds. A row comes in when a point or a rounding breaks it. Each row slows every step, so
/// it leaves again once it has been loose at the root for some rounds: many, if the tree asked for it.
/// </summary>
internal sealed class ActiveLazyRows<T>(LazyRows<T> lazy, ThreadContext context)
    where T : struct, IExact<T>
{
    private const int RootPatience = 2, TreePatience = 20;
    private const double Loose = 0.1;

    private readonly List<(Row<T> Row, int Patience)> active = [];
    private int knownSeen, wantedTaken;

    /// <summary>A new list after each change.</summary>
    public List<Row<T>> Rows { get; private set; } = [];

    public bool IsWanted => wantedTaken < lazy.Wanted.Count;

    public bool HasNews => IsWanted || knownSeen < lazy.Known.Count;

    /// <summary>
    /// Takes in what the tree wants, and about so many entries of what is broken. Returns whether any row is new.
    /// </summary>
    public bool Update(double[]? point, List<Row<T>> brokenByRounding, long mostEntries)
    {
        HashSet<(ulong, T)> present = [.. Rows.Select(Key)];
        List<(Row<T> Row, int)> added =
            [.. lazy.Wanted[wantedTaken..].Where(row => present.Add(Key(row))).Select(row => (row, TreePatience))];
        (knownSeen, wantedTaken) = (lazy.Known.Count, lazy.Wanted.Count);
        foreach (Row<T> row in point is null ? [] : lazy.BrokenBy(point, context).Concat(brokenByRounding))
        {
            if (mostEntries <= 0 || !present.Add(Key(row)))
                continue;
            added.Add((row, RootPatience));
            mostEntries -= row.Length;
        }
        if (added.Count == 0)
            return false;
        for (int k = 0; k < active.Count && point is not null; k++)
        {
            (Row<T> row, int patience) = active[k];
            active[k] = (row, LazyRows<T>.Surplus(row, point, context) > Loose ? patience - 1 : Math.Max(patience, RootPatience));
        }
        active.RemoveAll(entry => entry.Patience < 0);
        active.AddRange(added);
        Rows = active.ConvertAll(entry => entry.Row);
        return true;
    }

    private (ulong, T) Key(Row<T> row)
    {
        context.Count(3L * row.Length);
        return (row.HashTerms(0), row.Degree);
    }
}
