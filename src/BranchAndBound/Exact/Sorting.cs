namespace BinaryIlp.BranchAndBound.Exact;

/// <summary>A stable merge sort. The runtime's sort leaves the order of ties open, and ties steer the search.</summary>
internal static class Sorting
{
    private const int ShortRun = 16;

    /// <summary>Sorts the keys from the largest down, and the items with them.</summary>
    public static void Descending<TKey>(Span<TKey> keys, Span<int> items)
        where TKey : struct, IComparable<TKey>
    {
        int half = keys.Length <= ShortRun ? 0 : keys.Length / 2;
        Sort(keys, items, half == 0 ? default : new TKey[half], half == 0 ? default : new int[half]);
    }

    /// <summary>The indices of the keys, from the largest key down.</summary>
    public static int[] Ranking<TKey>(ReadOnlySpan<TKey> keys)
        where TKey : struct, IComparable<TKey>
    {
        var order = new int[keys.Length];
        for (int k = 0; k < order.Length; k++)
            order[k] = k;
        Descending<TKey>(keys.ToArray(), order);
        return order;
    }

    private static void Sort<TKey>(Span<TKey> keys, Span<int> items, Span<TKey> spareKeys, Span<int> spareItems)
        where TKey : struct, IComparable<TKey>
    {
        if (keys.Length <= ShortRun)
        {
            for (int next = 1; next < keys.Length; next++)
            {
                (TKey key, int item, int at) = (keys[next], items[next], next);
                for (; at > 0 && keys[at - 1].CompareTo(key) < 0; at--)
                    (keys[at], items[at]) = (keys[at - 1], items[at - 1]);
                (keys[at], items[at]) = (key, item);
            }
            return;
        }

        int half = keys.Length / 2;
        Sort(keys[..half], items[..half], spareKeys, spareItems);
        Sort(keys[half..], items[half..], spareKeys, spareItems);
        if (keys[half - 1].CompareTo(keys[half]) >= 0)
            return;
        keys[..half].CopyTo(spareKeys);
        items[..half].CopyTo(spareItems);
        for (int left = 0, right = half, at = 0; left < half; at++)
        {
            if (right < keys.Length && spareKeys[left].CompareTo(keys[right]) < 0)
                (keys[at], items[at]) = (keys[right], items[right++]);
            else
                (keys[at], items[at]) = (spareKeys[left], spareItems[left++]);
        }
    }
}
