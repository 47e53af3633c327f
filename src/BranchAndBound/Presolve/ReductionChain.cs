using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Reasoning;

namespace BinaryIlp.BranchAndBound.Presolve;

/// <summary>The reductions from the engine's instance down to its current stage, one for each restart.</summary>
internal sealed class ReductionChain<T>
    where T : struct, IExact<T>
{
    public List<Reduction<T>> Links { get; } = [];

    /// <summary>The outer cost is Offset + Unit × the inner one.</summary>
    public T Offset { get; private set; }

    public T Unit { get; private set; } = 1;

    public void Add(Reduction<T> reduction)
    {
        Links.Add(reduction);
        Offset += Unit * reduction.Offset;
        Unit *= reduction.Unit;
    }

    /// <summary>A negative number if the literal is fixed.</summary>
    public int Inward(int literal)
    {
        for (int k = 0; k < Links.Count && literal >= 0; k++)
            literal = Links[k].Inward(literal);
        return literal;
    }

    public bool[] Inward(bool[] values)
    {
        foreach (Reduction<T> link in Links)
            values = link.Inward(values);
        return values;
    }

    /// <summary>Null if the row is satisfied.</summary>
    public Row<T>? Inward(Row<T>? row, RowBuilder<T> builder)
    {
        for (int k = 0; k < Links.Count && row is not null; k++)
            row = Links[k].Inward(row, builder);
        return row;
    }

    public bool[] Outward(bool[] values)
    {
        for (int k = Links.Count - 1; k >= 0; k--)
            values = Links[k].Outward(values);
        return values;
    }

    public double[] Outward(double[] point)
    {
        for (int k = Links.Count - 1; k >= 0; k--)
            point = Links[k].Outward(point);
        return point;
    }
}
