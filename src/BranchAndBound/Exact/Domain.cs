namespace BinaryIlp.BranchAndBound;

/// <summary>
/// A partial assignment that is propagated by counting each row's slack, and that can be undone in order. All structure
/// is shared, so each lane of the tree can afford its own.
/// </summary>
internal sealed class Domain<T>
    where T : struct, IExact<T>
{
    private readonly Worker worker;
    private readonly sbyte[] values;
    private readonly int[] trail;

    // Slack less the largest coefficient: a row needs a look only when this is negative.
    private readonly T[] margin;
    private int head;
    private bool rowsUnseen = true;
    private Row<T>? cutoff;
    private T[] cost = [];

    public Domain(Occurrences<T> occurrences, Worker worker)
    {
        Occurrences = occurrences;
        this.worker = worker;
        values = new sbyte[2 * occurrences.VariableCount];
        trail = new int[occurrences.VariableCount];
        margin = new T[occurrences.Rows.Length];
        for (int index = 0; index < margin.Length; index++)
        {
            Row<T> row = occurrences.Rows[index];
            margin[index] = Occurrences<T>.IsBinary(row) ? 0 : row.Total - row.Degree - row.Largest;
        }
        worker.Spend((3L * margin.Length) + trail.Length);
    }

    public Occurrences<T> Occurrences { get; }

    /// <summary>The number of assigned variables, which is also a mark to undo to.</summary>
    public int Count { get; private set; }

    public bool IsComplete => Count == trail.Length;

    public ReadOnlySpan<int> Trail => trail.AsSpan(0, Count);

    /// <summary>The cost of the true variables, once a cutoff is set.</summary>
    public T Spent { get; private set; }

    public bool IsTrue(int literal) => values[literal] > 0;

    public bool IsFalse(int literal) => values[literal] < 0;

    public bool IsFree(int variable) => values[variable << 1] == 0;

    /// <summary>Propagates the cutoff as well from now on: the row Σ cost × ¬x ≥ degree. Set it first on an empty domain.</summary>
    public void SetCutoff(Row<T> row, T[] costs) => (cutoff, cost) = (row, costs);

    /// <summary>Returns false if the literal is false already.</summary>
    public bool Assign(int literal)
    {
        if (values[literal] == 0)
        {
            (values[literal], values[literal ^ 1]) = (1, -1);
            trail[Count++] = literal;
        }
        return values[literal] > 0;
    }

    /// <summary>Assigns and propagates. After a conflict, undo to an earlier mark.</summary>
    public bool Assume(int literal) => Assign(literal) && Propagate();

    /// <summary>Returns false on a conflict.</summary>
    public bool Propagate()
    {
        if (rowsUnseen)
        {
            for (int index = 0; index < margin.Length; index++)
            {
                if (margin[index] < 0 && !Inspect(index))
                    return false;
            }
            rowsUnseen = false;
        }
        do
        {
            if (!PropagateRows() || (cutoff is not null && !Force(cutoff, cutoff.Total - cutoff.Degree - Spent)))
                return false;
        }
        while (head < Count);
        return true;
    }

    public void Undo(int mark)
    {
        long work = 0;
        while (Count > mark)
        {
            int literal = trail[--Count];
            values[literal] = values[literal ^ 1] = 0;
            if (Count >= head)
                continue;
            ReadOnlySpan<Occurrences<T>.Entry> entries = Occurrences.Of(literal ^ 1);
            foreach (ref readonly Occurrences<T>.Entry entry in entries)
                margin[entry.Row] += entry.Coefficient;
            if (cutoff is not null && !Lit.IsNegated(literal))
                Spent -= cost[literal >> 1];
            work += 6 + (T.Effort * entries.Length);
        }
        head = Math.Min(head, mark);
        worker.Count(work);
    }

    public bool[] ToSolution()
    {
        var solution = new bool[trail.Length];
        foreach (int literal in Trail)
            solution[literal >> 1] = !Lit.IsNegated(literal);
        return solution;
    }

    private bool PropagateRows()
    {
        bool consistent = true;
        long work = 5;
        while (consistent && head < Count)
        {
            int literal = trail[head++];
            ReadOnlySpan<int> implied = Occurrences.ImpliedBy(literal);
            foreach (int other in implied)
                consistent &= Assign(other);
            ReadOnlySpan<Occurrences<T>.Entry> entries = Occurrences.Of(literal ^ 1);
            foreach (ref readonly Occurrences<T>.Entry entry in entries)
            {
                if ((margin[entry.Row] -= entry.Coefficient) < 0 && consistent)
                    consistent = Inspect(entry.Row);
            }
            if (cutoff is not null && !Lit.IsNegated(literal))
                Spent += cost[literal >> 1];
            work += 12 + (2L * (implied.Length + (T.Effort * entries.Length)));
        }
        worker.Spend(work);
        return consistent;
    }

    private bool Inspect(int index)
    {
        Row<T> row = Occurrences.Rows[index];
        return Force(row, margin[index] + row.Largest);
    }

    private bool Force(Row<T> row, T slack)
    {
        if (slack < 0)
            return false;
        int[] literals = row.Literals;
        T[] coefficients = row.Coefficients;
        int k = 0;
        for (; k < literals.Length && coefficients[k] > slack; k++)
        {
            if (values[literals[k]] == 0)
                Assign(literals[k]);
        }
        worker.Count(T.Effort * (10L + k));
        return true;
    }
}
