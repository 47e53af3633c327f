using System.Numerics;

namespace BinaryIlp.Algebra;

/// <summary>
/// Minimise <c>Offset + Costs·x</c> over a box, by default <c>0 ≤ x ≤ 1</c>, subject to rows <c>a·x ≥ b</c> or <c>a·x = b</c>.
/// No row names a column twice. The matrix is given by rows or by columns, and the other form is made on first use.
/// </summary>
internal sealed class LinearProgram<T>(
    SparseMatrix<T> matrix, T[] rightSides, bool[] isEquality, T[] costs, bool byColumns = false, double offset = 0)
    where T : struct, INumberBase<T>
{
    public SparseMatrix<T> Rows => byColumns ? field ??= matrix.Transpose() : matrix;

    public SparseMatrix<T> Columns => byColumns ? matrix : field ??= matrix.Transpose();

    /// <summary>The columns laid out for products, once a method has needed that.</summary>
    public SlicedMatrix? Sliced { get; set; }

    public T[] RightSides => rightSides;

    public bool[] IsEquality => isEquality;

    public T[] Costs => costs;

    public double Offset => offset;

    public int RowCount => isEquality.Length;

    public int ColumnCount { get; } = byColumns ? matrix.Count : matrix.Width;
}
