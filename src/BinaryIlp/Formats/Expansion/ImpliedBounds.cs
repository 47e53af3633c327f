using BinaryIlp.Formats.Mip;

namespace BinaryIlp.Formats.Expansion;

/// <summary>Bounds that every solution keeps: from one row, from each side of a choice, and from combinations of rows.</summary>
internal sealed class ImpliedBounds(Reformulation work, List<Inequality> rows, List<int> movable)
{
    // Bounds can creep on without end, so passes that only tighten are few.
    private const int TighteningPasses = 4;

    private readonly ILookup<Condition?, Inequality> rowsUnder = rows.ToLookup(row => row.When);

    public void Propagate(Box box)
    {
        List<Inequality> always = [.. rowsUnder[null]];
        List<Condition[]> choices =
        [
            .. work.Choices,
            .. rowsUnder.Select(group => group.Key).OfType<Condition>().Where(when => when.Value && rowsUnder.Contains(!when))
                .Select(when => new[] { when, !when }),
        ];
        for (int idle = 0, moves = -1; idle < TighteningPasses && moves != box.Moves && !box.IsEmpty; always.Reverse())
        {
            work.Scanner.Cancellation.ThrowIfCancellationRequested();
            (moves, int finds) = (box.Moves, box.Finds);
            movable.ForEach(v => BoundProduct(v, box));
            foreach ((int signed, Rational? least) in always.SelectMany(row => box.Thresholds(row, othersAtMost: true)))
                box.Raise(signed, least);
            choices.ForEach(choice => TakeWeakest(choice, box));
            idle += box.Finds == finds ? 1 : 0;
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
