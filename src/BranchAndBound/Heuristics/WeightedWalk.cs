namespace BinaryIlp.BranchAndBound;

/// <summary>
/// A full assignment with weighted row violations, and for each variable how much flipping it would lower them. It
/// computes in floats, so what looks like a solution must still be checked.
/// </summary>
internal sealed class WeightedWalk
{
    private const double Tolerance = 1e-9;

    private readonly Projection.SparseMatrix rows, columns;
    private readonly double[] surplus, weight, largest;
    private readonly Worker worker;

    /// <summary>The rows are Σ value × x ≥ right side. All variables start false.</summary>
    public WeightedWalk(Projection.SparseMatrix rows, double[] rightSide, Worker worker)
    {
        (this.rows, columns, this.worker) = (rows, rows.Transpose(), worker);
        (Values, Gain) = (new bool[rows.ColumnCount], new double[rows.ColumnCount]);
        (surplus, weight, largest) = (new double[rows.RowCount], new double[rows.RowCount], new double[rows.RowCount]);
        Violated = new(rows.RowCount);
        for (int row = 0; row < rows.RowCount; row++)
        {
            surplus[row] = -rightSide[row];
            for (int k = rows.Start[row]; k < rows.Start[row + 1]; k++)
                largest[row] = Math.Max(largest[row], Math.Abs(rows.Value[k]));
            Violated.Set(row, surplus[row] < -Tolerance);
            AddWeight(row);
            worker.Spend(10L * rows.Length(row));
        }
    }

    public bool[] Values { get; }

    public double[] Gain { get; }

    public IndexSet Violated { get; }

    public ReadOnlySpan<int> VariablesOf(int row) => rows.Index.AsSpan(rows.Start[row], rows.Length(row));

    /// <summary>Whether flipping the row's k-th variable brings it closer to being satisfied.</summary>
    public bool Helps(int row, int k) => rows.Value[rows.Start[row] + k] > 0 != Values[rows.Index[rows.Start[row] + k]];

    public void AddWeight(int row)
    {
        weight[row]++;
        double now = surplus[row], lack = Lack(now);
        for (int k = rows.Start[row]; k < rows.Start[row + 1]; k++)
        {
            int variable = rows.Index[k];
            Gain[variable] += lack - Lack(now + (Values[variable] ? -rows.Value[k] : rows.Value[k]));
        }
        worker.Count(6 + (2L * rows.Length(row)));
    }

    public void Flip(int variable)
    {
        (bool[] values, double[] gain, int[] index, double[] value) = (Values, Gain, rows.Index, rows.Value);
        double own = gain[variable];
        long work = 20;
        values[variable] = !values[variable];
        for (int e = columns.Start[variable]; e < columns.Start[variable + 1]; e++, work += 4)
        {
            int row = columns.Index[e];
            double before = surplus[row], after = surplus[row] = before + (values[variable] ? columns.Value[e] : -columns.Value[e]);
            if (Math.Min(before, after) >= largest[row])
                continue;
            Violated.Set(row, after < -Tolerance);
            double rowWeight = weight[row], shift = Lack(after) - Lack(before);
            for (int k = rows.Start[row], end = rows.Start[row + 1]; k < end; k++)
            {
                double step = values[index[k]] ? -value[k] : value[k];
                gain[index[k]] += rowWeight * (shift - Lack(after + step) + Lack(before + step));
            }
            work += 10 + (3L * rows.Length(row));
        }
        gain[variable] = -own;
        worker.Spend(work);
    }

    private static double Lack(double surplus) => 0.5 * (Math.Abs(surplus) - surplus);
}

/// <summary>A set of small numbers with constant-time change and sampling.</summary>
internal sealed class IndexSet(int capacity)
{
    private readonly int[] items = new int[capacity], placeFromOne = new int[capacity];

    public int Count { get; private set; }

    public int this[int place] => items[place];

    public void Set(int item, bool isMember)
    {
        if (isMember == placeFromOne[item] > 0)
            return;
        if (isMember)
        {
            items[Count] = item;
            placeFromOne[item] = ++Count;
            return;
        }
        int moved = items[placeFromOne[item] - 1] = items[--Count];
        placeFromOne[moved] = placeFromOne[item];
        placeFromOne[item] = 0;
    }
}
