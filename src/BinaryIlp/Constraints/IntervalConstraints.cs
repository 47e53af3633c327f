using BinaryIlp.Constraints;

namespace BinaryIlp;

/// <summary>
/// Intervals and the resources that they share, under CP-SAT's names. Each constraint takes a <c>name</c> for explanations,
/// and with <c>onlyIf</c> must hold only where that variable is true.
/// </summary>
public static class IntervalConstraints
{
    /// <summary>Creates an interval, which is optional if a variable says whether it is present.</summary>
    /// <param name="model">The model of the variables.</param>
    /// <param name="start">A constant or an expression.</param>
    /// <param name="size">A constant or an expression. Where the interval is present, it cannot be negative.</param>
    /// <param name="isPresent">Where this is false, constraints ignore the interval.</param>
    public static Interval NewInterval(
        this Model model, LinearExpression start, LinearExpression size, Variable? isPresent = null)
    {
        var encoder = new Encoder(model, null, isPresent);
        encoder.Admit(start, size);
        if (size.Count == 0 && size.Constant.Sign < 0)
            throw new ArgumentOutOfRangeException(nameof(size), $"An interval cannot have the size {size}.");
        encoder.RequireAny([size >= 0]);
        return new(start, size, isPresent);
    }

    /// <summary>
    /// Requires that of any two present intervals, one ends before or as the other starts, even if it is empty.
    /// </summary>
    public static void AddNoOverlap(
        this Model model, IEnumerable<Interval> intervals, string? name = null, Variable? onlyIf = null)
    {
        var encoder = new Encoder(model, name, onlyIf);
        Interval[] all = Admit(encoder, intervals);
        if (Array.TrueForAll(all, one => encoder.IsCertain(one.Size >= 1))
            && new Resource(model, encoder, [.. all.Select(one => (one, (LinearExpression)1))], 1).TryLimitEachPoint())
        {
            return;
        }
        foreach ((Interval a, Interval b) in Pairs(all))
            encoder.RequireAny(Apart(a, b), [.. a.Presence.Union(b.Presence)]);
    }

    /// <summary>
    /// Requires that any two boxes are apart along one axis, as <see cref="AddNoOverlap"/> means it. A box is present where
    /// both its intervals are.
    /// </summary>
    public static void AddNoOverlap2D(
        this Model model, IEnumerable<(Interval X, Interval Y)> boxes, string? name = null, Variable? onlyIf = null)
    {
        var encoder = new Encoder(model, name, onlyIf);
        ArgumentNullException.ThrowIfNull(boxes);
        (Interval X, Interval Y)[] all = [.. boxes];
        Admit(encoder, all.SelectMany(box => (Interval[])[box.X, box.Y]));
        foreach ((var a, var b) in Pairs(all))
        {
            encoder.RequireAny(
                [.. Apart(a.X, b.X), .. Apart(a.Y, b.Y)],
                    [.. a.X.Presence.Union([.. a.Y.Presence, .. b.X.Presence, .. b.Y.Presence])]);
        }
    }

    /// <summary>
    /// Requires that at every point, the demands of the present intervals that contain it add up to at most the capacity. A
    /// demand must be an expression that cannot be negative.
    /// </summary>
    public static void AddCumulative(
        this Model model, IEnumerable<(Interval Interval, LinearExpression Demand)> tasks, LinearExpression capacity,
        string? name = null, Variable? onlyIf = null)
    {
        var encoder = new Encoder(model, name, onlyIf);
        ArgumentNullException.ThrowIfNull(tasks);
        (Interval Interval, LinearExpression Demand)[] all = [.. tasks];
        Admit(encoder, all.Select(task => task.Interval));
        encoder.Admit([capacity, .. all.Select(task => task.Demand)]);
        if (Array.FindIndex(all, task => !encoder.IsCertain(task.Demand >= 0)) is >= 0 and var bad)
            throw new ArgumentException($"The demand of task {bad}, {all[bad].Demand}, can be negative.", nameof(tasks));
        encoder.RequireAny([capacity >= 0]);
        var resource = new Resource(model, encoder, all, capacity);
        if (!resource.TryLimitEachPoint())
            resource.LimitEachStart();
    }

    private static Constraint[] Apart(Interval a, Interval b) => [a.End <= b.Start, b.End <= a.Start];

    private static IEnumerable<(T, T)> Pairs<T>(T[] all) => all.SelectMany((first, i) => all.Skip(i + 1), (a, b) => (a, b));

    private static Interval[] Admit(Encoder encoder, IEnumerable<Interval> intervals)
    {
        ArgumentNullException.ThrowIfNull(intervals);
        Interval[] all = [.. intervals];
        foreach (Interval interval in all)
        {
            ArgumentNullException.ThrowIfNull(interval, nameof(intervals));
            encoder.Admit([interval.Start, interval.Size, .. interval.Presence]);
        }
        return all;
    }
}
