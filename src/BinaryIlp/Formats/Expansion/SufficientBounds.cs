using BinaryIlp.Formats.Mip;

namespace BinaryIlp.Formats.Expansion;

/// <summary>Bounds that cut off solutions, but leave one that is as good as each.</summary>
internal sealed class SufficientBounds(Reformulation work, List<Inequality> rows, List<int> movable, SignedTerm[] costs)
{
    private readonly List<MipVariable> variables = work.Model.Variables;
    private readonly HashSet<int> paid = [.. costs.Select(term => term.Signed)];

    private readonly ILookup<int, int> rowsOf =
        rows.Index().SelectMany(row => row.Item.Terms, (row, term) => (term.Signed, row.Index))
        .ToLookup(pair => pair.Signed, pair => pair.Index);

    // Neither argument follows what happens to a product when its factor moves.
    private readonly HashSet<int> inProducts =
    [
        .. work.Model.Variables.SelectMany(
            (variable, v) => variable.Factors is var (left, right) ? [v, left, right] : Array.Empty<int>()),
    ];

    /// <summary>
    /// If lowering a variable costs nothing, it need be no higher than what satisfies each row that wants it high, even with the
    /// row's other terms at their least.
    /// </summary>
    public void ByNeed(Box box)
    {
        HashSet<int> open =
        [
            .. movable.Where(v => !inProducts.Contains(v)).SelectMany(v => new[] { 2 * v, 2 * v + 1 })
                .Where(signed => box.Most(signed) is null && !paid.Contains(signed ^ 1)),
        ];
        for (List<int> awake = [.. open]; awake.Count > 0;)
        {
            work.Scanner.Cancellation.ThrowIfCancellationRequested();
            Dictionary<int, List<Rational?>> needs = awake.ToDictionary(signed => signed, _ => new List<Rational?>());
            foreach ((int signed, Rational? need) in RowsWith(awake).SelectMany(row => box.Thresholds(row, othersAtMost: false)))
                needs.GetValueOrDefault(signed)?.Add(need);
            List<int> closed = awake.FindAll(signed => !needs[signed].Contains(null));
            foreach (int signed in closed)
                box.Lower(signed, box.OnGrid(signed >> 1, needs[signed].Append(box.Least(signed)).Max() ?? 0));

            // The need of another may have waited for these bounds.
            open.ExceptWith(closed);
            awake = [.. RowsWith(closed.Select(signed => signed ^ 1)).SelectMany(row => row.Terms, (_, term) => term.Signed)
                .Where(open.Contains).Distinct()];
        }
    }

    /// <summary>
    /// Suppose that the open variables occur only alone or as differences, and that the objective is bounded. Then, whatever the
    /// others are, there is a best solution in which a path of tight rows leads from each to a bound or to 0. So none is farther
    /// out than the farthest bound plus one longest row for each variable. All is counted in the steps of the variables' grids.
    /// </summary>
    public void ByDifferences(Box box)
    {
        List<int> open = movable.FindAll(box.IsOpen);
        if (open.Count == 0 || open.Exists(inProducts.Contains)
            || (box.Least(costs) ?? new RowCombiner(rows, box).Least(costs)) is null)
            return;
        Rational farthest = open.Max(v => (box.Least(2 * v) ?? box.Most(2 * v) ?? 0).Abs * variables[v].Divisions);
        Dictionary<int, Rational> longest = open.ToDictionary(v => v, _ => (Rational)0);
        foreach (Inequality row in rows)
        {
            SignedTerm[] ends = Array.FindAll(row.Terms, term => box.IsOpen(term.Variable)), rest = [.. row.Terms.Except(ends)];
            if (ends.Length == 0)
                continue;
            Rational[] steps = Array.ConvertAll(ends, term => term.Size / variables[term.Variable].Divisions);
            if (ends.Length > 2 || (ends is [var from, var to] && (steps[0] != steps[1] || ((from.Signed ^ to.Signed) & 1) == 0)))
                return;
            Rational gap = Rational.Max((row.Side - box.Least(rest)!.Value).Abs, (row.Side - box.Most(rest)!.Value).Abs);
            Rational length = (gap / steps[0]).Ceiling();
            if (ends.Length == 1)
                farthest = Rational.Max(farthest, length);
            else
                Array.ForEach(ends, end => longest[end.Variable] = Rational.Max(longest[end.Variable], length));
        }
        Rational reach = longest.Values.Aggregate(farthest, (sum, length) => sum + length);
        foreach (int v in open)
        {
            box.Raise(2 * v, -reach / variables[v].Divisions);
            box.Lower(2 * v, reach / variables[v].Divisions);
        }
    }

    private IEnumerable<Inequality> RowsWith(IEnumerable<int> signed) =>
        signed.SelectMany(term => rowsOf[term]).Distinct().Select(index => rows[index]);
}
