namespace BinaryIlp.BranchAndBound.Exact;

/// <summary>A model in normal form: minimise the cost of the true variables, subject to rows.</summary>
/// <param name="Cost">One for each variable. After presolve, none is negative.</param>
/// <param name="Origin">For each variable, the literal of the user's model that it stands for.</param>
internal sealed record Instance<T>(List<Row<T>> Rows, T[] Cost, int[] Origin)
    where T : struct, IExact<T>
{
    public int VariableCount => Cost.Length;

    /// <summary>
    /// Set where the model has no objective, and the costs only restate this row as an upper limit, so that the
    /// searches can treat it as a cutoff. It is not among the rows.
    /// </summary>
    public Row<T>? Budget { get; init; }

    public long CountEntries()
    {
        long count = 0;
        foreach (Row<T> row in Rows)
            count += row.Length;
        return count;
    }

    public T CostOf(ReadOnlySpan<bool> values)
    {
        T sum = 0;
        for (int v = 0; v < Cost.Length; v++)
        {
            if (values[v])
                sum += Cost[v];
        }
        return sum;
    }

    public bool IsSatisfiedBy(ReadOnlySpan<bool> values)
    {
        foreach (Row<T> row in Rows)
        {
            if (!row.IsSatisfiedBy(values))
                return false;
        }
        return true;
    }
}
