using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Work;

namespace BinaryIlp.BranchAndBound.Reasoning;

/// <summary>Where each literal occurs. Two-literal clauses are kept apart, as implications. It never changes.</summary>
internal sealed class Occurrences<T>
    where T : struct, IExact<T>
{
    private readonly int[] entryStart, impliedStart, implied;
    private readonly Entry[] entries;

    public Occurrences(int variableCount, List<Row<T>> rows, ThreadContext context)
    {
        VariableCount = variableCount;
        Rows = [.. rows];

        // Counts stand two places on, so that filling leaves each literal's start in its own place.
        entryStart = new int[(2 * variableCount) + 2];
        impliedStart = new int[(2 * variableCount) + 2];
        foreach (Row<T> row in Rows)
        {
            int[] counts = IsBinary(row) ? impliedStart : entryStart;
            foreach (int literal in row.Literals)
                counts[literal + 2]++;
            context.Spend(5 + row.Length);
        }
        for (int k = 1; k < entryStart.Length; k++)
        {
            entryStart[k] += entryStart[k - 1];
            impliedStart[k] += impliedStart[k - 1];
        }
        entries = new Entry[entryStart[^1]];
        implied = new int[impliedStart[^1]];
        for (int index = 0; index < Rows.Length; index++)
        {
            Row<T> row = Rows[index];
            bool binary = IsBinary(row);
            for (int k = 0; k < row.Length; k++)
            {
                if (binary)
                    implied[impliedStart[row.Literals[k] + 1]++] = row.Literals[1 - k];
                else
                    entries[entryStart[row.Literals[k] + 1]++] = new(index, row.Coefficients[k]);
            }
            context.Spend(10 + (4L * row.Length));
        }
    }

    public int VariableCount { get; }

    public Row<T>[] Rows { get; }

    public long EntryCount => entries.Length + implied.Length;

    public static bool IsBinary(Row<T> row) => row.Length == 2 && row.IsClause;

    /// <summary>The rows that hold the literal, but for two-literal clauses.</summary>
    public ReadOnlySpan<Entry> Of(int literal) => entries.AsSpan(entryStart[literal], entryStart[literal + 1] - entryStart[literal]);

    /// <summary>The literals that two-literal clauses force when this one is true.</summary>
    public ReadOnlySpan<int> ImpliedBy(int literal) =>
        implied.AsSpan(impliedStart[literal ^ 1], impliedStart[(literal ^ 1) + 1] - impliedStart[literal ^ 1]);

    public int CountOf(int literal) => Of(literal).Length + ImpliedBy(literal ^ 1).Length;

    internal readonly record struct Entry(int Row, T Coefficient);
}
