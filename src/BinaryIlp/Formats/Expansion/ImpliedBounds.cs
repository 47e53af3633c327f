using BinaryIlp.Formats.Mip;

namespace BinaryIlp.Formats.Expansion;

/// <summary>Bounds that every solution keeps: from one row, from each side of a choice, and from combinations of rows.</summary>
internal sealed class ImpliedBounds(Reformulation work, List<Inequality> rows, List<int> movable)
{
    // Bounds can creep on without end, so only the first few moves of each are passed on.
    private const int MostMoves = 4;

    private readonly ILookup<Condition?, Inequality> rowsUnder = rows.ToLookup(row => row.When);

    // A row gives better bounds when the most that one of its terms can be has fallen.
    private readonly ILookup<int, int> rowsOfMove = rows.Index().Where(row => row.Item.When is null)
        .SelectMany(row => row.Item.Terms, (row, term) => (Move: term.Signed ^ 1, row.Index))
        .ToLookup(pair => pair.Move, pair => pair.Index);

    public void Propagate(Box box)
    {
        List<Condition[]> choices =
        [
            .. work.Choices,
            .. rowsUnder.Select(group => group.Key).OfType<Condition>().Where(when => when.Value && rowsUnder.Contains(!when))
                .Select(when => new[] { when, !when }),
        ];
        var moves = new int[2 * work.Model.Variables.Count];
        List<Inequality> waiting = [.. rowsUnder[null]];
        box.Moved.Clear();
        for (bool moved = true; moved && !box.IsEmpty;)
        {
            work.Scanner.Cancellation.ThrowIfCancellationRequested();
            foreach ((int signed, Rational? least) in waiting.SelectMany(row => box.Thresholds(row, othersAtMost: true)))
                box.Raise(signed, least);
            if (!box.Moved.Exists(signed => moves[signed] < MostMoves))
            {
                movable.ForEach(v => BoundProduct(v, box));
                choices.ForEach(choice => TakeWeakest(choice, box));
            }
            List<int> news = [.. box.Moved.Distinct().Where(signed => ++moves[signed] <= MostMoves)];
            box.Moved.Clear();
            (moved, waiting) =
                (news.Count > 0, [.. news.SelectMany(signed => rowsOfMove[signed]).Distinct().Select(i => rows[i])]);
        }
    }

    /// <summary>Propagates, and combines rows for each bound that is still missing.</summary>
    public void Derive(Box box)
    {
        Propagate(box);
        if (box.IsEmpty || !movable.Exists(box.IsOpen))
            return;
        var combiner = new RowCombiner(rows, box);
        HashSet<int> limited = [.. rowsUnder[null].SelectMany(row => row.Terms).Select(term => term.Signed)];
        int finds = box.Finds;
        foreach (int signed in limited.Order().Where(signed => box.Least(signed) is null))
            box.Raise(signed, combiner.Least([new(signed, 1)]));
        if (box.Finds > finds)
            Propagate(box);
    }

    private void BoundProduct(int v, Box box)
    {
        if (work.Model.Variables[v].Factors is not var (left, right))
            return;
        if (left == right || (box.Least(2 * left) >= 0 && box.Least(2 * right) >= 0))
            box.Raise(2 * v, 0);
        if (box.IsOpen(left) || box.IsOpen(right))
            return;
        Rational?[] corners =
        [
            box.Least(2 * left) * box.Least(2 * right), box.Least(2 * left) * box.Most(2 * right),
            box.Most(2 * left) * box.Least(2 * right), box.Most(2 * left) * box.Most(2 * right),
        ];
        box.Raise(2 * v, corners.Min());
        box.Lower(2 * v, corners.Max());
    }

    /// <summary>A bound holds if it does under each of the conditions.</summary>
    private void TakeWeakest(Condition[] choice, Box box)
    {
        var bounds =
            from branch in choice.Index()
            from row in rowsUnder[branch.Item]
            from threshold in box.Thresholds(row, othersAtMost: true)
            where threshold.Value is not null
            group (branch.Index, threshold.Value) by threshold.Signed;
        foreach (var bound in bounds.ToList())
        {
            List<Rational?> strongest = [.. bound.GroupBy(found => found.Index, (_, found) => found.Max(each => each.Value))];
            if (strongest.Count == choice.Length)
                box.Raise(bound.Key, strongest.Min());
        }
    }
}
