namespace BinaryIlp.Projection;

/// <summary>Minimise Cost·x over the unit box, subject to rows a·x ≥ b or a·x = b. No row names a column twice.</summary>
internal sealed class LinearProgram(SparseMatrix rows, double[] rightSide, bool[] isEquality, double[] cost)
{
    public SparseMatrix Rows { get; } = rows;

    public double[] RightSide { get; } = rightSide;

    public bool[] IsEquality { get; } = isEquality;

    public double[] Cost { get; } = cost;

    public int RowCount => RightSide.Length;

    public int ColumnCount => Cost.Length;
}
