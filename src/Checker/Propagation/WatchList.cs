namespace BinaryIlp.Checker.Propagation;

/// <summary>
/// A row that must be looked at when a literal turns false. For a clause the detail is another of its literals, whose truth
/// spares the look; for other rows it is the index of the term.
/// </summary>
internal readonly record struct Watch(int Slot, int Detail);

internal struct WatchList
{
    private Watch[]? items;

    public int Count { get; set; }

    public readonly Span<Watch> Items => items.AsSpan(0, Count);

    public void Add(Watch watch)
    {
        if (items is null || Count == items.Length)
            Array.Resize(ref items, Math.Max(4, 2 * Count));
        items[Count++] = watch;
    }

    /// <summary>Drops the watches of rows that have left their table.</summary>
    public void Sweep(object?[] table)
    {
        int kept = 0;
        foreach (Watch watch in Items)
        {
            if (table[watch.Slot] is not null)
                items![kept++] = watch;
        }
        Count = kept;
    }
}
