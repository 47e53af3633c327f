namespace Buffers;

/// <summary>A buffer that is live from step <paramref name="Born"/> up to but not including <paramref name="Dead"/>.</summary>
public sealed record Tensor(string Name, long Born, long Dead, long Size)
{
    /// <summary>Reads a header, and then lines such as <c>conv1,0,3,4096</c>: a name, the two steps and the size.</summary>
    public static IReadOnlyList<Tensor> Parse(string text) =>
    [
        .. text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(line =>
            line.Split(',') is [var name, var first, var second, var third] && long.TryParse(first, out long born)
            && long.TryParse(second, out long dead) && long.TryParse(third, out long size) && born < dead && size > 0
                ? new Tensor(name, born, dead, size)
                : throw new FormatException($"Expected a name, a step, a later step and a positive size: {line}")),
    ];

    public static long Peak(IReadOnlyList<Tensor> tensors, long[] offsets) =>
        tensors.Zip(offsets, (tensor, offset) => offset + tensor.Size).DefaultIfEmpty().Max();

    /// <summary>The most that is live at once, which no plan can undercut.</summary>
    public static long HighestLoad(IReadOnlyList<Tensor> tensors) => tensors
        .Select(tensor => tensors.Where(other => other.Born <= tensor.Born && tensor.Born < other.Dead).Sum(other => other.Size))
        .DefaultIfEmpty().Max();

    /// <summary>
    /// The usual heuristic: from the largest down, each buffer takes the lowest offset that is free for its life.
    /// </summary>
    public static long[] FirstFit(IReadOnlyList<Tensor> tensors)
    {
        long[] offsets = new long[tensors.Count];
        List<int> placed = [];
        foreach ((int i, Tensor tensor) in tensors.Index().OrderByDescending(entry => entry.Item.Size))
        {
            var met = placed.Where(j => tensors[j].Born < tensor.Dead && tensor.Born < tensors[j].Dead);
            foreach (int j in met.OrderBy(j => offsets[j]))
            {
                if (offsets[j] < offsets[i] + tensor.Size)
                    offsets[i] = Math.Max(offsets[i], offsets[j] + tensors[j].Size);
            }
            placed.Add(i);
        }
        return offsets;
    }
}
