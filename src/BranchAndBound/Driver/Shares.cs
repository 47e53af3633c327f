namespace BinaryIlp.BranchAndBound;

/// <summary>A search's place in the schedule.</summary>
internal sealed class Seat<T>(Search<T> search)
    where T : struct, IExact<T>
{
    private T older, newer;
    private long spentAtNewer;

    public Search<T> Search { get; } = search;

    /// <summary>The work that it has had, each part divided by its share at the time.</summary>
    public double Clock { get; set; }

    public long Spent { get; set; }

    /// <summary>What it had spent when it last found a better solution.</summary>
    public long SpentAtSuccess { get; set; }

    /// <summary>The best bound that it has proven by itself.</summary>
    public T Bound { get; private set; }

    /// <summary>How far its bound has risen over about the last half of its work.</summary>
    public T RecentRise => Bound - older;

    public void NoteBound(T bound)
    {
        Bound = Exact.Max(Bound, bound);
        if (2 * Spent >= 3 * spentAtNewer)
            (older, newer, spentAtNewer) = (newer, Bound, Spent);
    }
}

/// <summary>
/// How much of the work each search deserves just now. Cores and the relaxation compete on the bound, and the one that
/// lags loses its share; a heuristic keeps its share for as long as it has recently found something.
/// </summary>
internal sealed class Shares<T>(Stage<T> stage, SearchTree<T> tree, List<Seat<T>> seats)
    where T : struct, IExact<T>
{
    private const double Leading = 8, Lagging = 0.4, LowGlue = 10;

    /// <summary>The work, for each unit of <see cref="Size"/>, that a search gets before it is judged.</summary>
    private const int Allowance = 60;

    /// <summary>A measure of the stage, to which the work of setting a search up is proportional.</summary>
    public long Size { get; } = 3000 + stage.Instance.CountEntries() + (4L * stage.Instance.VariableCount);

    /// <summary>The crews of the tree divide its share.</summary>
    public double Of(Seat<T> seat) => Whole(seat) / (seat.Search is TreeSearch<T> ? Math.Max(1, tree.Crews.Count) : 1);

    private double Whole(Seat<T> seat) => seat.Search switch
    {
        ComponentSearch<T> => 2 * Leading,

        // Cores raise their bound in bursts, so a lull counts for less while the relaxation is far behind.
        CoreSearch<T> => Math.Max(Lagging, Standing(cores: true) * Math.Max(Standing(cores: false) > Lagging ? 0.15 : 0.5, Pace(seat))),
        RootSearch<T> when !stage.HasObjective => 1,
        TreeSearch<T> when !stage.HasObjective => tree.ClosedShare > 0.05 ? Leading : Lagging,
        RootSearch<T> or TreeSearch<T> =>
            Math.Max(Standing(cores: false), Math.Max(2 * (1 - CorePace), Leading * Math.Min(1, 3 * tree.ClosedShare))),
        ConflictSearch<T> when !stage.HasObjective => Leading / 2,

        // Conflicts that span few decisions are the mark of a search that will end soon.
        ConflictSearch<T> conflicts => conflicts.Glue < LowGlue ? 2 : 0.5 * Freshness(seat, 0.3),
        LocalSearch<T> => 0.5 * Freshness(seat, 0.1),
        CoverHeuristic<T> => 3 * Freshness(seat, 0.03),
        DiveSearch<T> => 2 * Freshness(seat, 0.05),

        // The longer a run lasts, the likelier it is to end at a limit, where only the solution counts.
        _ => Math.Max(Freshness(seat, 0.25), Math.Min(1.5, seat.Spent / 5e7)),
    };

    private double CorePace => seats.Find(seat => seat.Search is CoreSearch<T>) is { } cores ? Pace(cores) : 0;

    /// <summary>What is left to prove from this bound, or a guess at it while the best solution is poor.</summary>
    private T Remaining(T bound) => Exact.Max<T>(1, Exact.Min(stage.Cutoff - bound, bound / 8) + 1);

    /// <summary>1 for a search that would finish by doubling its work, and less the more doublings it would need.</summary>
    private double Pace(Seat<T> seat) =>
        seat.Spent < Allowance * Size ? 1 : Math.Min(1, T.Ratio((2 * seat.RecentRise) + 1, 2 * Remaining(seat.Bound)));

    private double Freshness(Seat<T> seat, double least) =>
        Math.Clamp(((Allowance * Size) + seat.SpentAtSuccess) / (1.0 + seat.Spent - seat.SpentAtSuccess), least, 1);

    /// <summary>Null until that side has had a fair try.</summary>
    private T? BoundOf(bool cores)
    {
        (T bound, long spent) = (0, 0);
        foreach (Seat<T> seat in seats)
        {
            if (cores ? seat.Search is CoreSearch<T> : seat.Search is RootSearch<T> or TreeSearch<T>)
                (bound, spent) = (Exact.Max(bound, seat.Bound), spent + seat.Spent);
        }
        return bound > 0 || spent > 1000 * Size ? bound : null;
    }

    /// <summary>The share that one side earns by its bound: the further behind the other's, the less.</summary>
    private double Standing(bool cores)
    {
        (T? own, T? rival) = (BoundOf(cores), BoundOf(!cores));
        if (own is not { } mine || rival is not { } theirs)
            return own is null && rival is not null ? Leading / 2 : Leading;
        if (mine >= theirs)
            return Leading;
        double ratio = T.Ratio(Remaining(theirs), Remaining(theirs) + theirs - mine);
        return Math.Max(Lagging, Leading * ratio * ratio);
    }
}
