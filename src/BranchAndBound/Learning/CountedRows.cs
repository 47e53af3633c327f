using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Reasoning;

namespace BinaryIlp.BranchAndBound.Learning;

/// <summary>The rows of the conflict search that are not clauses, and where each literal occurs in them.</summary>
internal sealed class CountedRows<T>(int variableCount)
    where T : struct, IExact<T>
{
    private readonly Stack<int> freeSlots = [];
    private OccurrenceList[] occurrences = new OccurrenceList[2 * variableCount];

    public List<Slot?> Slots { get; } = [];

    public long EntryCount { get; private set; }

    public ReadOnlySpan<Occurrences<T>.Entry> Of(int literal) => new(occurrences[literal].Items, 0, occurrences[literal].Count);

    public void MakeRoomFor(int count)
    {
        if (2 * count > occurrences.Length)
            Array.Resize(ref occurrences, (2 * count) + (count / 4) + 16);
    }

    public int Add(Row<T> row, int glue)
    {
        if (!freeSlots.TryPop(out int index))
        {
            index = Slots.Count;
            Slots.Add(null);
        }
        Slots[index] = new(row) { Glue = glue, Use = 1 };
        for (int k = 0; k < row.Length; k++)
        {
            ref OccurrenceList list = ref occurrences[row.Literals[k]];
            if (list.Items is null || list.Count == list.Items.Length)
                Array.Resize(ref list.Items, Math.Max(2, 2 * list.Count));
            list.Items[list.Count++] = new(index, row.Coefficients[k]);
        }
        EntryCount += row.Length;
        return index;
    }

    /// <summary>Removes rows, none of which may be a reason. Returns the work.</summary>
    public long Remove(List<int> indices)
    {
        foreach (int index in indices)
        {
            Slots[index] = null;
            freeSlots.Push(index);
        }
        long work = occurrences.Length + (2 * EntryCount);
        EntryCount = 0;
        foreach (ref OccurrenceList list in occurrences.AsSpan())
        {
            int kept = 0;
            foreach (Occurrences<T>.Entry entry in list.Items.AsSpan(0, list.Count))
            {
                if (Slots[entry.Row] is not null)
                    list.Items![kept++] = entry;
            }
            EntryCount += list.Count = kept;
        }
        return work;
    }

    /// <summary>Glue and use mean what they do for a clause.</summary>
    internal sealed class Slot(Row<T> row)
    {
        public Row<T> Row { get; } = row;

        public int Glue { get; init; }

        public int Use { get; set; }
    }

    private struct OccurrenceList
    {
        public Occurrences<T>.Entry[]? Items;
        public int Count;
    }
}
