namespace BinaryIlp.Projection;

/// <summary>A matrix in compressed rows: row i holds the entries from Start[i] up to Start[i + 1].</summary>
internal sealed class SparseMatrix(int columnCount, int[] start, int[] index, double[] value)
{
    public int[] Start { get; } = start;

    public int[] Index { get; } = index;

    public double[] Value { get; } = value;

    public int RowCount => Start.Length - 1;

    public int ColumnCount { get; } = columnCount;

    public int EntryCount => Start[^1];

    public int Length(int row) => Start[row + 1] - Start[row];

    public double Dot(int row, ReadOnlySpan<double> vector)
    {
        double sum = 0;
        for (int k = Start[row]; k < Start[row + 1]; k++)
            sum += Value[k] * vector[Index[k]];
        return sum;
    }

    public SparseMatrix Transpose()
    {
        var starts = new int[ColumnCount + 1];
        for (int k = 0; k < EntryCount; k++)
            starts[Index[k] + 1]++;
        for (int j = 0; j < ColumnCount; j++)
            starts[j + 1] += starts[j];
        int[] next = starts[..ColumnCount];
        var indices = new int[EntryCount];
        var values = new double[EntryCount];
        for (int i = 0; i < RowCount; i++)
        {
            for (int k = Start[i]; k < Start[i + 1]; k++)
            {
                int at = next[Index[k]]++;
                indices[at] = i;
                values[at] = Value[k];
            }
        }
        return new(RowCount, starts, indices, values);
    }
}
