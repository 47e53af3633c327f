using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Work;

namespace BinaryIlp.BranchAndBound.Reasoning;

/// <summary>A trail over fixed rows, without reasons. All structure is shared, so each lane of the tree can afford its own.</summary>
internal sealed class Domain<T> : Trail<T>
    where T : struct, IExact<T>
{
    private bool rowsUnseen = true;
    private Row<T>? cutoff;
    private T[] cost = [];

    public Domain(Occurrences<T> occurrences, ThreadContext context)
        : base(occurrences.VariableCount, occurrences.Rows.Length, context)
    {
        Occurrences = occurrences;
        for (int index = 0; index < Margin.Length; index++)
        {
            Row<T> row = occurrences.Rows[index];
            Margin[index] = Occurrences<T>.IsBinary(row) ? 0 : row.Total - row.Degree - row.Largest;
        }
        context.Spend((3L * Margin.Length) + Occurrences.VariableCount);
    }

    public Occurrences<T> Occurrences { get; }

    public bool IsComplete => Count == Occurrences.VariableCount;

    /// <summary>The cost of the true variables, once a cutoff is set.</summary>
    public T Spent { get; private set; }

    /// <summary>Propagates the cutoff as well from now on: the row Σ cost × ¬x ≥ degree. Set it first on an empty domain.</summary>
    public void SetCutoff(Row<T> row, T[] costs) => (cutoff, cost) = (row, costs);

    /// <summary>Returns false if the literal is false already.</summary>
    public bool Assign(int literal)
    {
        if (Values[literal] == 0)
            Push(literal);
        return IsTrue(literal);
    }

    /// <summary>Assigns and propagates. After a conflict, undo to an earlier mark.</summary>
    public bool Assume(int literal) => Assign(literal) && Propagate();

    /// <summary>Returns false on a conflict.</summary>
    public bool Propagate()
    {
        if (rowsUnseen)
        {
            for (int index = 0; index < Margin.Length; index++)
            {
                if (Margin[index] < 0 && !Inspect(index))
                    return false;
            }
            rowsUnseen = false;
        }
        do
        {
            if (!PropagateRows() || (cutoff is not null && !Force(cutoff, cutoff.Total - cutoff.Degree - Spent)))
                return false;
        }
        while (Head < Count);
        return true;
    }

    public override bool Inspect(int index) => Force(Occurrences.Rows[index], Margin[index] + Occurrences.Rows[index].Largest);

    public void Undo(int mark)
    {
        long work = 0;
        while (Count > mark)
        {
            int literal = Pop();
            if (Count >= Head)
                continue;
            if (cutoff is not null && !Lit.IsNegated(literal))
                Spent -= cost[literal >> 1];
            work += 6 + Restore(Occurrences.Of(literal ^ 1));
        }
        Head = Math.Min(Head, mark);
        Context.Count(work);
    }

    public bool[] ToSolution()
    {
        var solution = new bool[Occurrences.VariableCount];
        foreach (int literal in Assigned)
            solution[literal >> 1] = !Lit.IsNegated(literal);
        return solution;
    }

    private bool PropagateRows()
    {
        bool consistent = true;
        long work = 5;
        while (consistent && Head < Count)
        {
            int literal = NextUncounted();
            ReadOnlySpan<int> implied = Occurrences.ImpliedBy(literal);
            foreach (int other in implied)
                consistent &= Assign(other);
            ReadOnlySpan<Occurrences<T>.Entry> entries = Occurrences.Of(literal ^ 1);
            consistent &= Lower(entries, consistent) < 0;
            if (cutoff is not null && !Lit.IsNegated(literal))
                Spent += cost[literal >> 1];
            work += 12 + (2L * (implied.Length + (T.Effort * entries.Length)));
        }
        Context.Spend(work);
        return consistent;
    }
}
