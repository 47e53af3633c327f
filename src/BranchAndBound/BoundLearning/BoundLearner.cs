using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BinaryIlp.BranchAndBound.Integers;
using BinaryIlp.BranchAndBound.Work;

namespace BinaryIlp.BranchAndBound.BoundLearning;

/// <summary>
/// Replaces the bounds of a conflict by their causes, latest first, until one is alone on its level. They cannot all hold, so
/// their negations are a clause, which forces that one's at an earlier level. Of a rise, only the value that is needed is explained.
/// </summary>
internal sealed class BoundLearner(BoundPropagator propagator, Explainer explainer, ThreadContext context, Action<int> bump)
{
    private const byte Unseen = 0, Needed = 1, Implied = 2, Essential = 3;
    private const int DeepestMinimisation = 20, LongestMinimisedRow = 40;

    private readonly BoundTrail trail = propagator.Trail;
    private readonly List<AtLeast> causes = [], clause = [];
    private readonly List<int> touched = [], places = [], touchedViews = [];
    private readonly int[] placeInClause = new int[propagator.Trail.Lower.Length];
    private byte[] marks = [];
    private long[] needed = [];
    private int[] openAt = [];

    /// <summary>
    /// Returns the clause, with the forced bound first and the next latest second. It is empty if the root fails.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<AtLeast> Learn(out int level, out int glue)
    {
        Prepare();
        explainer.ExplainConflict(causes);
        (level, glue) = (0, 1);
        int place = trail.Count;
        do
        {
            MarkCauses();
            while (--place >= 0 && marks[place] != Needed) { }
            if (place < 0)
                return [];
            if (openAt[trail[place].Level] > 1)
                Resolve(place);
        }
        while (marks[place] != Needed);

        // Of several bounds on one view, the latest says all.
        foreach (int at in touched)
        {
            if (marks[at] == Needed && at >= placeInClause[trail[at].View])
                placeInClause[trail[at].View] = at + 1;
        }
        foreach (int at in touched)
        {
            if (marks[at] == Needed && placeInClause[trail[at].View] == at + 1)
                places.Add(at);
            marks[at] = Unseen;
        }
        places.Sort();
        context.Count(100 + (20L * touched.Count) + trail.Count - place);
        for (int k = 0, last = 0; k < places.Count; k++)
        {
            int at = places[k];
            if (at != place && IsImplied(at, needed[at], at, 0))
                continue;
            clause.Add(new AtLeast(trail[at].View, needed[at]).Not);
            if (at != place)
                (glue, level, last) = (glue + (trail[at].Level > last ? 1 : 0), trail[at].Level, trail[at].Level);
        }
        clause.Reverse();
        glue = Math.Max(1, glue - 1);
        return CollectionsMarshal.AsSpan(clause);
    }

    private void Prepare()
    {
        foreach (int at in touched)
            marks[at] = Unseen;
        foreach (int view in touchedViews)
            placeInClause[view] = 0;
        if (marks.Length < trail.Count)
            (marks, needed) = (new byte[2 * trail.Count], new long[2 * trail.Count]);
        if (openAt.Length <= trail.Level)
            openAt = new int[2 * (trail.Level + 1)];
        Array.Clear(openAt, 0, trail.Level + 1);
        touched.Clear();
        places.Clear();
        clause.Clear();
        touchedViews.Clear();
    }

    private void Resolve(int place)
    {
        if (trail[place].Reason.Kind == ReasonKind.Clause)
            propagator.Clauses.MarkUsed(trail[place].Reason.Index);
        marks[place] = Unseen;
        openAt[trail[place].Level]--;
        explainer.Explain(place, needed[place], causes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MarkCauses()
    {
        foreach (AtLeast cause in CollectionsMarshal.AsSpan(causes))
        {
            if (trail.Root[cause.View] >= cause.Value)
                continue;
            int place = trail.PlaceOf(cause);
            if (marks[place] == Needed)
            {
                needed[place] = Math.Max(needed[place], cause.Value);
                continue;
            }
            (marks[place], needed[place]) = (Needed, cause.Value);
            openAt[trail[place].Level]++;
            touched.Add(place);
            touchedViews.Add(cause.View);
            bump(cause.View >> 1);
        }
        context.Count(8L * causes.Count);
        causes.Clear();
    }

    /// <summary>Whether the clause's bounds before <paramref name="limit"/> force a rise to this value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsImplied(int place, long value, int limit, int depth)
    {
        Reason reason = trail[place].Reason;
        if (reason.Kind == ReasonKind.None || depth > DeepestMinimisation
            || (reason.Kind is ReasonKind.Row or ReasonKind.PassingRow && propagator.RowOf(reason).Length > LongestMinimisedRow))
        {
            return false;
        }
        int start = causes.Count;
        explainer.Explain(place, value, causes);
        context.Count(15 + (6L * (causes.Count - start)));
        bool implied = true;
        for (int k = start, end = causes.Count; k < end && implied; k++)
        {
            AtLeast cause = causes[k];
            int own = placeInClause[cause.View] - 1;
            if (trail.Root[cause.View] >= cause.Value || (own >= 0 && own < limit && needed[own] >= cause.Value))
                continue;
            int at = trail.PlaceOf(cause);
            if (marks[at] == Unseen)
            {
                marks[at] = openAt[trail[at].Level] > 0 && IsImplied(at, trail[at].Value, limit, depth + 1) ? Implied : Essential;
                touched.Add(at);
            }
            implied = marks[at] == Implied;
        }
        CollectionsMarshal.SetCount(causes, start);
        return implied;
    }
}
