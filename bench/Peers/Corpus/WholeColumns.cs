namespace BinaryIlp.Peers.Corpus;

/// <summary>The variables as the peers get them: an integer of the file is one variable, not its bits.</summary>
internal sealed class WholeColumns
{
    // For each bit, the column that it is the lowest bit of, or −1.
    private readonly int[] columnOf;
    private readonly List<(int FirstBit, long[] Weights)> columns = [];

    /// <param name="bitCount">The problem's variables.</param>
    /// <param name="integers">The weights of each integer's bits, under the first of them.</param>
    public WholeColumns(int bitCount, Dictionary<int, long[]>? integers = null)
    {
        Array.Fill(columnOf = new int[bitCount], -1);
        for (int bit = 0; bit < bitCount; bit += columns[^1].Weights.Length)
        {
            columnOf[bit] = columns.Count;
            columns.Add((bit, integers?.GetValueOrDefault(bit) ?? [1]));
        }
    }

    public IEnumerable<long> UpperBounds => columns.Select(column => column.Weights.Sum());

    /// <summary>The bits of an integer occur in proportion, so its coefficient is that of its lowest bit.</summary>
    public LinearRow Restate(LinearRow row)
    {
        int[] kept = [.. Enumerable.Range(0, row.Variables.Length).Where(k => columnOf[row.Variables[k]] >= 0)];
        return new([.. kept.Select(k => columnOf[row.Variables[k]])], [.. kept.Select(k => row.Coefficients[k])], row.Constant);
    }

    public bool[] ToBits(IEnumerable<long> values)
    {
        var bits = new bool[columnOf.Length];
        foreach (((int first, long[] weights), long value) in columns.Zip(values))
        {
            long rest = value;
            for (int k = weights.Length - 1; k >= 0; k--)
                rest -= (bits[first + k] = rest >= weights[k]) ? weights[k] : 0;
        }
        return bits;
    }
}
