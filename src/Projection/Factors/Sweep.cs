using System.Runtime.CompilerServices;
using BinaryIlp.Algebra;

namespace BinaryIlp.Projection.Factors;

/// <summary>
/// A list of sparse updates, target[t] ← scale·target[t] + Σ value·source[index], run in order. It is the inner loop of
/// both triangular solves and of the product with Aᵀ: each entry is loaded once and serves every lane.
/// </summary>
internal sealed class Sweep<TScalar>
    where TScalar : unmanaged
{
    private readonly Line[] lines;
    private readonly int[] index;
    private readonly TScalar[] value;
    private readonly int sourceLength, targetLength;

    private Sweep(int lineCount, int entryCount, int sourceLength, int targetLength)
    {
        lines = new Line[lineCount];
        index = new int[entryCount];
        value = new TScalar[entryCount];
        this.sourceLength = sourceLength;
        this.targetLength = targetLength;
    }

    /// <summary>
    /// One update for each of the matrix's rows in <paramref name="order"/>, with its entries times
    /// <paramref name="sign"/>, and its row and column numbers translated by <paramref name="place"/> if given.
    /// </summary>
    public static Sweep<TScalar> Create<TLanes>(
        SparseMatrix<double> matrix, ReadOnlySpan<int> order, double sign, double[] scale, int[]? place)
        where TLanes : unmanaged, ILanes<TLanes, TScalar>
    {
        var sweep = new Sweep<TScalar>(order.Length, matrix.Entries, matrix.Width, matrix.Count);
        int at = 0;
        for (int k = 0; k < order.Length; k++)
        {
            int row = order[k];
            bool allUnit = true;
            for (int e = matrix.Starts[row]; e < matrix.Starts[row + 1]; e++, at++)
            {
                sweep.index[at] = place is null ? matrix.Indices[e] : place[matrix.Indices[e]];
                sweep.value[at] = TLanes.Round(sign * matrix.Values[e]);
                allUnit &= matrix.Values[e] == matrix.Values[matrix.Starts[row]];
            }
            sweep.lines[k] = new(place is null ? row : place[row], matrix.Length(row), TLanes.Round(scale[row]), allUnit);
        }
        return sweep;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Run<TLanes>(Span<TLanes> source, Span<TLanes> target)
        where TLanes : unmanaged, ILanes<TLanes, TScalar>
    {
        fixed (TLanes* from = source[..sourceLength], to = target[..targetLength])
        fixed (int* firstIndex = index)
        fixed (TScalar* firstValue = value)
        {
            uint* i = (uint*)firstIndex;
            TScalar* v = firstValue;
            foreach (ref readonly Line line in lines.AsSpan())
            {
                // Several accumulators, so that an addition need not wait for the one before it.
                TLanes own = TLanes.All(line.Scale) * to[line.Target], s0 = default, s1 = default;
                uint* end = i + line.Length;
                if (line.Uniform && line.Length > 0)
                {
                    for (; i + 4 <= end; i += 4)
                    {
                        s0 += from[i[0]] + from[i[1]];
                        s1 += from[i[2]] + from[i[3]];
                    }
                    for (; i < end; i++)
                        s0 += from[i[0]];
                    to[line.Target] = own + (TLanes.All(v[0]) * (s0 + s1));
                    v += line.Length;
                    continue;
                }
                for (; i + 4 <= end; i += 4, v += 4)
                {
                    s0 += (TLanes.All(v[0]) * from[i[0]]) + (TLanes.All(v[1]) * from[i[1]]);
                    s1 += (TLanes.All(v[2]) * from[i[2]]) + (TLanes.All(v[3]) * from[i[3]]);
                }
                for (; i < end; i++, v++)
                    s0 += TLanes.All(v[0]) * from[i[0]];
                to[line.Target] = own + s1 + s0;
            }
        }
    }

    /// <summary>A uniform line has one value in all its entries, and needs a single multiplication.</summary>
    private readonly record struct Line(int Target, int Length, TScalar Scale, bool Uniform);
}
