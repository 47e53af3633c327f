using System.Runtime.CompilerServices;
using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Integers;
using BinaryIlp.BranchAndBound.Work;

namespace BinaryIlp.BranchAndBound.BoundLearning;

/// <summary>
/// Says which bounds forced another. A row that forced a bound would be violated without it; the excess of that violation is
/// spent on leaving bounds out, and on weakening one of the rest, so that a learned clause holds for many values at once.
/// </summary>
internal sealed class Explainer(BoundPropagator propagator, ThreadContext context, BoundProof? proof)
{
    /// <summary>In a longer row, the terms that matter least are left out first.</summary>
    private const int LongestUnsorted = 8;

    private readonly BoundTrail trail = propagator.Trail;
    private long[] limits = [], falls = [];
    private int[] fallen = [];

    /// <summary>Appends the bounds behind the conflict.</summary>
    public void ExplainConflict(List<AtLeast> causes)
    {
        if (propagator.Conflict.Kind == ReasonKind.Note)
            causes.AddRange(trail.Notes.Skip(propagator.Conflict.Index));
        else
            Explain(propagator.Conflict, new(-1, 0), trail.Count, causes);
    }

    /// <summary>Appends bounds, all true before a rise, that force its view to this value. Some may hold at the root.</summary>
    public void Explain(int place, long value, List<AtLeast> causes) =>
        Explain(trail[place].Reason, new(trail[place].View, value), place, causes);

    private void Explain(Reason reason, AtLeast forced, int place, List<AtLeast> causes)
    {
        if (reason.Kind == ReasonKind.Note)
        {
            causes.Add(trail.Notes[reason.Index]);
            causes.Add(trail.Notes[reason.Index + 1]);
        }
        else if (reason.Kind == ReasonKind.Clause)
        {
            foreach (AtLeast bound in propagator.Clauses[reason.Index])
            {
                if (bound.View != forced.View)
                    causes.Add(bound.Not);
            }
        }
        else if (reason.Kind != ReasonKind.None)
        {
            ExplainRow(propagator.RowOf(reason), forced, place, causes);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ExplainRow(IntegerRow row, AtLeast forced, int place, List<AtLeast> causes)
    {
        if (limits.Length < row.Length)
            (limits, falls, fallen) = (new long[2 * row.Length], new long[2 * row.Length], new int[2 * row.Length]);
        (int[] views, long[] coefficients, long[] root) = (row.Views, row.Coefficients, trail.Root);
        (long spare, int count) = (row.Degree - 1, 0);
        for (int k = 0; k < views.Length; k++)
        {
            long limit = limits[k] = views[k] == forced.View ? 1 - forced.Value : trail.LowerBefore(views[k] ^ 1, place);
            spare += coefficients[k] * limit;
            if (limit > root[views[k] ^ 1] && views[k] != forced.View)
                (falls[count], fallen[count++]) = (coefficients[k] * (limit - root[views[k] ^ 1]), k);
        }
        if (spare < 0)
            throw new InvalidOperationException("A defect in the solver: a row does not force what it is the reason for.");
        context.Count(20 + (4L * views.Length) + (count > LongestUnsorted && spare > 0 ? 20L * count : 0));
        if (count > LongestUnsorted && spare > 0)
            Sorting.Descending(falls.AsSpan(0, count), fallen.AsSpan(0, count));
        for (int n = count - 1; n >= 0; n--)
        {
            if (falls[n] <= spare)
                (spare, limits[fallen[n]], fallen[n]) = (spare - falls[n], root[views[fallen[n]] ^ 1], -1);
        }
        foreach (int k in fallen.AsSpan(0, count))
        {
            if (k < 0)
                continue;
            if (spare >= coefficients[k])
                (limits[k], spare) = (limits[k] - (spare / coefficients[k]), spare % coefficients[k]);
            causes.Add(new(views[k] ^ 1, limits[k]));
        }
        proof?.Violation(row, limits);
    }
}
