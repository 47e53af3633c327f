using System.Numerics;
using System.Runtime.CompilerServices;

namespace BinaryIlp.Algebra;

/// <summary>A compressed sparse matrix, by rows or by columns. A matrix of ones stores no values.</summary>
internal sealed class SparseMatrix<T>(int width, int[] starts, int[] indices, T[] values)
    where T : struct, INumberBase<T>
{
    private const int EntriesPerSweep = 1 << 18;

    public int Count => starts.Length - 1;

    /// <summary>Every index is below this.</summary>
    public int Width => width;

    public int Entries => starts[^1];

    public int[] Starts => starts;

    public int[] Indices => indices;

    public T[] Values => values;

    public bool IsOnes => values.Length == 0;

    public ReadOnlySpan<int> this[int line] => indices.AsSpan(starts[line], Length(line));

    public int Length(int line) => starts[line + 1] - starts[line];

    public T Value(int entry) => IsOnes ? T.One : values[entry];

    public T Dot(int line, ReadOnlySpan<T> vector)
    {
        T sum = T.Zero;
        for (int k = starts[line]; k < starts[line + 1]; k++)
            sum += Value(k) * vector[indices[k]];
        return sum;
    }

    /// <summary>Adds a multiple of one line to a dense vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddTo(double[] sums, int line, double factor)
    {
        for (int k = starts[line], end = starts[line + 1]; k < end; k++)
            sums[indices[k]] += factor * double.CreateTruncating(Value(k));
    }

    /// <summary>
    /// With an effort, long lines are swept several times, each time up to a higher index, so that writes stay within the
    /// cache. Without one, the result's lines are in rising order even where these are not.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SparseMatrix<T> Transpose(Effort? effort = null)
    {
        // Counts stand two places up, so that filling leaves each line's start in its own place.
        var next = new int[width + 2];
        for (int line = 0; line < Count; line++)
        {
            foreach (int index in this[line])
                next[index + 2]++;
            effort?.Charge(Length(line));
        }
        for (int i = 2; i < next.Length; i++)
            next[i] += next[i - 1];
        int[] lines = GC.AllocateUninitializedArray<int>(Entries), cursors = [.. starts];
        T[]? moved = IsOnes ? null : new T[Entries];
        int sweeps = effort is null ? 1 : Math.Max(1, Math.Min(Entries / EntriesPerSweep, Entries / (32 * Count + 1)));
        for (int sweep = 1; sweep <= sweeps; sweep++)
        {
            int limit = (int)((long)width * sweep / sweeps);
            for (int line = 0; line < Count; line++)
            {
                int k = cursors[line];
                for (int end = starts[line + 1]; k < end && indices[k] < limit; k++)
                {
                    int place = next[indices[k] + 1]++;
                    lines[place] = line;
                    moved?[place] = values[k];
                }
                effort?.Charge(k - cursors[line] + 1);
                cursors[line] = k;
            }
        }
        return new(Count, next[..^1], lines, moved ?? []);
    }

    /// <summary>
    /// The chosen lines, with each index renumbered by <paramref name="renumber"/> or left out if that is negative.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SparseMatrix<T> Select(int[] lines, Effort effort, int[]? renumber = null, int newWidth = 0)
    {
        int room = 0, count = 0;
        foreach (int line in lines)
            room += Length(line);
        int[] newStarts = new int[lines.Length + 1], kept = GC.AllocateUninitializedArray<int>(room);
        T[]? keptValues = IsOnes ? null : new T[room];
        for (int n = 0; n < lines.Length; n++)
        {
            for (int k = starts[lines[n]], end = starts[lines[n] + 1]; k < end; k++)
            {
                int index = renumber is null ? indices[k] : renumber[indices[k]];
                kept[count] = index;
                keptValues?[count] = values[k];
                count += index >= 0 ? 1 : 0;
            }
            newStarts[n + 1] = count;
            effort.Charge(Length(lines[n]) + 1);
        }
        return new(renumber is null ? width : newWidth, newStarts, kept, keptValues ?? []);
    }
}
