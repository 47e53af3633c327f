using System.Runtime.CompilerServices;
using BinaryIlp.Algebra;

namespace BinaryIlp.BranchAndBound.Covers;

/// <summary>Set covering on a linear program in which any one column of a row satisfies it, and no cost is negative.</summary>
internal static class Covering
{
    public static bool Describes(LinearProgram<float> program)
    {
        if (program.IsEquality.Contains(true)
            || program.Costs.AsSpan().ContainsAnyInRange(float.NegativeInfinity, -float.Epsilon))
            return false;
        ReadOnlySpan<float> needs = program.RightSides.AsSpan(0, program.RowCount);
        if (needs.ContainsAnyExceptInRange(1e-6f, 1))
            return false;
        SparseMatrix<float> columns = program.Columns;
        for (int k = 0; !columns.IsOnes && k < columns.Entries; k++)
        {
            if (columns.Values[k] < needs[columns.Indices[k]])
                return false;
        }
        return true;
    }

    /// <summary>
    /// Extends <paramref name="chosen"/> to a cover, or returns false if the columns allow none. A column's price is its
    /// cost less the multipliers of the rows that it newly covers. The next one has the least price per new row, or if
    /// prices are negative, the least price times new rows. With zero multipliers this is the plain greedy rule.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Complete(LinearProgram<float> program, float[] multipliers, List<int> chosen, Effort effort)
    {
        SparseMatrix<float> columns = program.Columns;
        var covered = new bool[program.RowCount];
        int open = covered.Length;
        foreach (int column in chosen)
            open -= Cover(columns[column], covered);

        // Scores only rise as rows are covered, so a stale one is a lower bound.
        var queue = new PriorityQueue<int, long>();
        for (int j = 0; j < columns.Count && open > 0; j++)
        {
            if (Score(program, j, multipliers, covered, effort) is { } score)
                queue.Enqueue(j, score);
        }
        while (open > 0 && queue.TryDequeue(out int column, out long stale))
        {
            effort.Charge(32);
            if (Score(program, column, multipliers, covered, effort) is not { } score)
                continue;
            if (score > stale)
            {
                queue.Enqueue(column, score);
                continue;
            }
            chosen.Add(column);
            open -= Cover(columns[column], covered);
        }
        return open == 0;
    }

    /// <summary>The cover without the columns that it does not need, the dearest going first.</summary>
    public static int[] WithoutRedundant(LinearProgram<float> program, IEnumerable<int> cover, Effort effort)
    {
        int[] order = [.. cover.OrderByDescending(column => program.Costs[column])];
        var counts = new int[program.RowCount];
        foreach (int column in order)
        {
            foreach (int row in program.Columns[column])
                counts[row]++;
        }
        var kept = new List<int>(order.Length);
        foreach (int column in order)
        {
            bool needed = false;
            foreach (int row in program.Columns[column])
                needed |= counts[row] == 1;
            effort.Charge(32 + 2 * program.Columns.Length(column));
            if (needed)
            {
                kept.Add(column);
                continue;
            }
            foreach (int row in program.Columns[column])
                counts[row]--;
        }
        return [.. kept];
    }

    private static int Cover(ReadOnlySpan<int> rows, bool[] covered)
    {
        int newly = 0;
        foreach (int row in rows)
        {
            newly += covered[row] ? 0 : 1;
            covered[row] = true;
        }
        return newly;
    }

    /// <summary>An integer in the order of the scores, with ties broken by the column. Null if it covers nothing new.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long? Score(LinearProgram<float> program, int column, float[] multipliers, bool[] covered, Effort effort)
    {
        float price = program.Costs[column];
        int newly = 0;
        foreach (int row in program.Columns[column])
        {
            int isOpen = covered[row] ? 0 : 1;
            price -= isOpen * multipliers[row];
            newly += isOpen;
        }
        effort.Charge(2 * program.Columns.Length(column) + 4);
        if (newly == 0)
            return null;
        long bits = BitConverter.SingleToInt32Bits(price >= 0 ? Math.Abs(price) / newly : -price * newly);
        return ((price >= 0 ? bits : -bits) << 32) + column;
    }
}
