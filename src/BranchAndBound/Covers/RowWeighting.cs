using System.Runtime.CompilerServices;
using BinaryIlp.Algebra;
using BinaryIlp.Experts;

namespace BinaryIlp.BranchAndBound.Covers;

/// <summary>
/// Row-weighting local search for set covering. It keeps a set of columns that is cheaper than the best cover, and so leaves
/// some rows open. A step covers a random open row with the column that gains the most row weight for its cost, drops those
/// that lose the least until the set is cheap enough again, and adds to the weight of each row that is still open.
/// </summary>
internal sealed class RowWeighting
{
    /// <summary>A larger set is sampled for the column to drop.</summary>
    private const int MostCompared = 256;

    private readonly LinearProgram<float> core;
    private readonly int[] wholeColumns;
    private readonly SparseMatrix<float> rows;
    private readonly BestCover best;
    private readonly SplitMix random;
    private readonly Effort effort;
    private readonly Column[] columns;
    private readonly Row[] state;
    private readonly int[] open;
    private readonly int[] chosen;
    private readonly int mostSteps;
    private int openCount;
    private int chosenCount;
    private double cost;
    private int step;
    private long work;

    /// <summary>Searches among <paramref name="wholeColumns"/>, which are in rising order and include the best cover's.</summary>
    public RowWeighting(LinearProgram<float> whole, int[] wholeColumns, BestCover best, SplitMix random, Effort effort)
    {
        (this.wholeColumns, this.best, this.random, this.effort) = (wholeColumns, best, random, effort);
        core = whole.Over(wholeColumns, effort);
        rows = core.Columns.Transpose(effort);
        (columns, chosen) = (new Column[core.ColumnCount], new int[core.ColumnCount]);
        (state, open) = (new Row[core.RowCount], new int[core.RowCount]);
        for (int j = 0; j < columns.Length; j++)
            columns[j] = new() { Score = core.Columns.Length(j), PerCost = 1 / (core.Costs[j] + 1e-12f), Changed = -10 };
        for (int i = 0; i < state.Length; i++)
            (state[i], open[openCount++]) = (new() { Weight = 1, Place = i }, i);
        mostSteps = int.MaxValue / (1 + columns.Max(column => column.Score)) - 1;
        cost = core.Offset;
        foreach (int column in best.Columns!)
            Add(Array.BinarySearch(wholeColumns, column));
    }

    /// <summary>Weights grow by at most 1 a step, so until now no score can have overflowed.</summary>
    public bool IsWornOut => step >= mostSteps;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(long budget)
    {
        for (long until = effort.Work + budget; effort.Work < until && !IsWornOut; work = 0)
        {
            step++;
            if (openCount > 0)
            {
                Add(BestToAdd(open[random.Below(openCount)]));
            }
            else if (cost <= best.Target)
            {
                best.Offer(chosen.Take(chosenCount).Select(column => wholeColumns[column]));
            }
            double target = best.Target;
            while (cost > target && chosenCount > 0)
                Remove(BestToRemove());
            foreach (int row in open.AsSpan(0, openCount))
            {
                state[row].Weight++;
                foreach (int column in rows[row])
                    columns[column].Score++;
                work += rows.Length(row);
            }
            effort.Charge(2 * work + 16);
        }
    }

    /// <summary>Ties go to the column that has been left alone longest. One that was just dropped is a last resort.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int BestToAdd(int row)
    {
        int found = -1, oldest = 0, recent = step - 3 - random.Below(3);
        float most = float.NegativeInfinity;
        foreach (int j in rows[row])
        {
            ref Column column = ref columns[j];
            float merit = column.Changed > recent ? -1 : column.Score * column.PerCost;
            if (merit > most || (merit == most && column.Changed < oldest))
                (found, most, oldest) = (j, merit, column.Changed);
        }
        work += 2 * rows.Length(row);
        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int BestToRemove()
    {
        int found = -1, oldest = 0, compared = Math.Min(chosenCount, MostCompared);
        int first = compared < chosenCount ? random.Below(chosenCount - compared + 1) : 0;
        float least = float.PositiveInfinity;
        foreach (int j in chosen.AsSpan(first, compared))
        {
            ref Column column = ref columns[j];
            float loss = column.Changed == step ? float.MaxValue : column.Score * column.PerCost;
            if (loss < least || (loss == least && column.Changed < oldest))
                (found, least, oldest) = (j, loss, column.Changed);
        }
        work += compared;
        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(int column)
    {
        int gain = columns[column].Score;
        foreach (int i in core.Columns[column])
        {
            ref Row row = ref state[i];
            if (row.Covers == 1)
            {
                columns[row.CoverXor].Score -= row.Weight;
            }
            else if (row.Covers == 0)
            {
                AddToScores(i, -row.Weight);
                int last = open[row.Place] = open[--openCount];
                state[last].Place = row.Place;
            }
            row.Covers++;
            row.CoverXor ^= column;
        }
        (columns[column].Score, columns[column].Changed, columns[column].Place) = (gain, step, chosenCount);
        chosen[chosenCount++] = column;
        cost += core.Costs[column];
        work += 4 * core.Columns.Length(column);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Remove(int column)
    {
        int loss = columns[column].Score;
        foreach (int i in core.Columns[column])
        {
            ref Row row = ref state[i];
            row.Covers--;
            row.CoverXor ^= column;
            if (row.Covers == 1)
            {
                columns[row.CoverXor].Score += row.Weight;
            }
            else if (row.Covers == 0)
            {
                AddToScores(i, row.Weight);
                open[row.Place = openCount++] = i;
            }
        }
        (columns[column].Score, columns[column].Changed) = (loss, step);
        int last = chosen[columns[column].Place] = chosen[--chosenCount];
        columns[last].Place = columns[column].Place;
        cost -= core.Costs[column];
        work += 4 * core.Columns.Length(column);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddToScores(int row, int change)
    {
        Column[] all = columns;
        foreach (int column in rows[row])
            all[column].Score += change;
        work += rows.Length(row);
    }

    private struct Column
    {
        /// <summary>
        /// The weight of the rows that only it covers, if chosen; otherwise of the open rows that it would cover.
        /// </summary>
        public int Score;
        public float PerCost;
        public int Changed;
        public int Place;
    }

    private struct Row
    {
        public int Weight;
        public int Covers;

        /// <summary>The exclusive or of the chosen columns that cover it, which names the column if there is one.</summary>
        public int CoverXor;
        public int Place;
    }
}
