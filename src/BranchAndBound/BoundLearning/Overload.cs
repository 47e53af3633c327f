using System.Runtime.CompilerServices;
using BinaryIlp.BranchAndBound.Integers;
using BinaryIlp.BranchAndBound.Work;

namespace BinaryIlp.BranchAndBound.BoundLearning;

/// <summary>
/// Counts, which clauses cannot: more users must not be confined to some slots than those can take. Giving each user the first
/// free slot that it can take, in order of their deadlines, fails only if that is so of a run of full slots. The rows of those
/// slots and of the users' choices then add up to a row that is violated.
/// </summary>
internal sealed class Overload(Resource resource, BoundTrail trail, ThreadContext context, BoundProof? proof)
{
    // Users are chained by their deadlines, and a full slot points to a later one.
    private readonly int[] firstDue = new int[resource.Slots.Length], nextDue = new int[resource.Users.Length];
    private readonly int[] free = new int[resource.Slots.Length + 1], onward = new int[resource.Slots.Length + 1];

    /// <summary>Returns false if the resource is overloaded, and appends the bounds behind that to the trail's notes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Check()
    {
        ((int Number, int Offset, long)[] users, long[] lower) = (resource.Users, trail.Lower);
        for (int slot = 0; slot < firstDue.Length; slot++)
            (firstDue[slot], free[slot], onward[slot]) =
                (-1, resource.Slots[slot].Capacity, resource.Slots[slot].Capacity > 0 ? slot : slot + 1);
        onward[^1] = firstDue.Length;
        for (int k = 0; k < users.Length; k++)
        {
            long due = users[k].Offset - lower[Lit.Negative(users[k].Number)];
            (nextDue[k], firstDue[due]) = (firstDue[due], k);
        }
        context.Count((4L * firstDue.Length) + (7L * users.Length));
        for (int due = 0; due < firstDue.Length; due++)
        {
            for (int k = firstDue[due]; k >= 0; k = nextDue[k])
            {
                int slot = (int)(users[k].Offset + lower[Lit.Positive(users[k].Number)]);
                while (onward[slot] != slot)
                    slot = onward[slot] = onward[onward[slot]];
                if (slot > due)
                    return Explain((int)(users[k].Offset + lower[Lit.Positive(users[k].Number)]), due);
                if (--free[slot] == 0)
                    onward[slot] = slot + 1;
            }
        }
        return true;
    }

    private bool Explain(int start, int end)
    {
        while (start > 0 && free[start - 1] == 0)
            start--;
        List<(long, long)> rows = [];
        long room = 0;
        foreach ((int capacity, long id) in resource.Slots.AsSpan(start..(end + 1)))
        {
            room += capacity;
            rows.Add((id, 1));
        }
        foreach ((int number, int offset, long id) in resource.Users)
        {
            AtLeast after = new(Lit.Positive(number), start - offset), before = new(Lit.Negative(number), offset - end);
            if (room < 0 || !trail.Holds(after) || !trail.Holds(before))
                continue;
            room--;
            rows.Add((id, 1));
            trail.Notes.Add(after);
            trail.Notes.Add(before);
        }
        if (room >= 0)
            throw new InvalidOperationException("A defect in the solver: an overloaded resource has room.");
        proof?.Suppose([.. rows]);
        context.Count(20L * resource.Users.Length);
        return false;
    }
}
