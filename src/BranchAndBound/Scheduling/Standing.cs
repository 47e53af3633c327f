using BinaryIlp.BranchAndBound.Exact;

namespace BinaryIlp.BranchAndBound.Scheduling;

/// <summary>How a search has done for its work, by itself and beside the other methods. It bases its share on this.</summary>
/// <param name="size">A measure of the model, to which the work of setting a search up is proportional.</param>
internal sealed class Standing<T>(TurnTaker<T> search, List<Standing<T>> all, long size, Func<T> cutoff)
    where T : struct, IExact<T>
{
    /// <summary>The work, for each unit of size, that a search gets before it is judged.</summary>
    private const int Allowance = 60;

    // Its bound now, and at about two thirds and half of its work.
    private T bound, newer, older;
    private long spentAtNewer, spentAtSuccess;

    public TurnTaker<T> Search => search;

    /// <summary>The work that it has had, each part divided by its share at the time.</summary>
    public double Clock { get; set; }

    public long Spent { get; set; }

    /// <summary>1 for a search that would finish by doubling its work, and less the more doublings it would need.</summary>
    public double Pace => Spent < Allowance * size ? 1 : Math.Min(1, T.Ratio((2 * (bound - older)) + 1, 2 * Remaining(bound)));

    /// <summary>The best pace of another method that raises the bound, or 0.</summary>
    public double RivalPace => all.Max(other => Competes(other, own: false) ? other.Pace : 0);

    /// <summary>The share that its method earns by its bound: the further behind the others', the less.</summary>
    public double Lead => Earned(BoundOf(own: true), BoundOf(own: false));

    public double RivalLead => Earned(BoundOf(own: false), BoundOf(own: true));

    /// <summary>1 while it has found a solution lately, and then falling to <paramref name="least"/>.</summary>
    public double Freshness(double least) =>
        Math.Clamp(((Allowance * size) + spentAtSuccess) / (1.0 + Spent - spentAtSuccess), least, 1);

    public void NoteTurn()
    {
        bound = ExactMath.Max(bound, search.OwnBound);
        if (2 * Spent >= 3 * spentAtNewer)
            (older, newer, spentAtNewer) = (newer, bound, Spent);
        if (search.HasSucceeded)
            spentAtSuccess = Spent;
    }

    /// <summary>What is left to prove from this bound, or a guess at it while the best solution is poor.</summary>
    private T Remaining(T from) => ExactMath.Max<T>(1, ExactMath.Min(cutoff() - from, from / 8) + 1);

    private bool Competes(Standing<T> other, bool own) =>
        other.Search.Kind == SearchKind.RaisesBound && (other.Search.Method == search.Method) == own;

    /// <summary>Null until that side has had a fair try.</summary>
    private T? BoundOf(bool own)
    {
        (T best, long spent) = (0, 0);
        foreach (Standing<T> other in all)
        {
            if (Competes(other, own))
                (best, spent) = (ExactMath.Max(best, other.bound), spent + other.Spent);
        }
        return best > 0 || spent > 1000 * size ? best : null;
    }

    private double Earned(T? own, T? rival)
    {
        if (own is not { } mine || rival is not { } theirs)
            return own is null && rival is not null ? Shares.Leading / 2 : Shares.Leading;
        double ratio = mine >= theirs ? 1 : T.Ratio(Remaining(theirs), Remaining(theirs) + theirs - mine);
        return Math.Max(Shares.Lagging, Shares.Leading * ratio * ratio);
    }
}
