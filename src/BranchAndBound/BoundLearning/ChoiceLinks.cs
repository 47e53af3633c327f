using System.Runtime.CompilerServices;
using BinaryIlp.BranchAndBound.Integers;

namespace BinaryIlp.BranchAndBound.BoundLearning;

/// <summary>
/// Ties a number to the bits of its choice: a set bit fixes the number, the bits beyond its bounds are false, and a bound moves
/// past a value whose bit is false. That also keeps exactly one bit set, so the choice's own row is not needed.
/// </summary>
internal sealed class ChoiceLinks
{
    private readonly BoundTrail trail;

    // For each variable, its part in a choice: the bit of this value, or with −1 the number itself.
    private readonly (int Number, long Value, int[]? BitOfValue)[] parts;

    public ChoiceLinks(List<IntegerVariable> variables, BoundTrail trail)
    {
        (this.trail, parts) = (trail, new (int, long, int[]?)[variables.Count]);
        for (int j = 0; j < parts.Length; j++)
        {
            if (variables[j] is not { BitOfValue: { } bitOfValue } number)
                continue;
            parts[j] = (j, -1, bitOfValue);
            for (int k = 0; k < number.Parts.Length; k++)
                parts[number.Parts[k]] = (j, number.Weights[k], bitOfValue);
        }
    }

    public Reason Conflict { get; private set; }

    /// <summary>Set whenever a number's bound rises.</summary>
    public bool HasMoved { get; set; } = true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Has(int view) => parts[view >> 1].BitOfValue is not null;

    /// <summary>Looks at the bits that were fixed from the start. Returns false on a conflict.</summary>
    public bool Start()
    {
        long work = 0;
        for (int view = 0; view < 2 * parts.Length; view++)
        {
            if (Has(view) && parts[view >> 1].Value >= 0 && trail.Holds(AtLeast.Set(view)) && !Spread(view, 0, 0, ref work))
                return false;
        }
        return true;
    }

    /// <summary>Propagates a view's rise from an old value. Returns false on a conflict.</summary>
    public bool Spread(int view, long old, long value, ref long work)
    {
        (int number, long own, int[]? bitOfValue) = parts[view >> 1];
        int up = Lit.Positive(number);
        work += 10;
        if (own >= 0)
        {
            return Lit.IsNegated(view) ? SkipFalseValue(up, bitOfValue!) && SkipFalseValue(up ^ 1, bitOfValue!)
                : Force(new(up, own), AtLeast.Set(view)) && Force(new(up ^ 1, -own), AtLeast.Set(view));
        }
        HasMoved = true;
        for (long passed = old; passed < value; passed++, work += 3)
        {
            if (bitOfValue![Math.Abs(passed)] is >= 0 and var bit && !Force(AtLeast.Set(Lit.Negative(bit)), new(view, passed + 1)))
                return false;
        }
        return SkipFalseValue(view, bitOfValue!);
    }

    /// <summary>Moves a number's bound past a value whose bit is false, or sets the bit of its only value.</summary>
    private bool SkipFalseValue(int view, int[] bitOfValue)
    {
        var bound = new AtLeast(view, trail.Lower[view]);
        int bit = bitOfValue[Math.Abs(bound.Value)];
        if (bit >= 0 && trail.Range(view) == 0)
            return Force(AtLeast.Set(Lit.Positive(bit)), bound, new(view ^ 1, -bound.Value));
        AtLeast absent = bit < 0 ? bound : AtLeast.Set(Lit.Negative(bit));
        return !trail.Holds(absent) || Force(new(view, bound.Value + 1), bound, absent);
    }

    private bool Force(AtLeast bound, AtLeast first, AtLeast? second = null)
    {
        if (trail.Holds(bound))
            return true;
        Conflict = new(ReasonKind.Note, trail.Notes.Count);
        trail.Notes.Add(first);
        trail.Notes.Add(second ?? first);
        bool fails = trail.Fails(bound);
        if (fails)
            trail.Notes.Add(bound.Not);
        else
            trail.Push(bound.View, bound.Value, Conflict);
        return !fails;
    }
}
