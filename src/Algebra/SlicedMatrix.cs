using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace BinaryIlp.Algebra;

/// <summary>
/// A sparse matrix laid out for products. Within a block, lines are sorted by length and interleaved eight at a time, so
/// that eight sums advance together with no branch between lines. Each line is still summed in its own order by one
/// thread. Indices take 16 bits where they fit, and short lines are padded with the input's spare zero.
/// </summary>
internal sealed class SlicedMatrix
{
    private const int Lanes = Dense.Lanes;
    private const int BlockLines = 2048;
    private const int PrefetchBytes = 2048;

    private readonly int width;
    private readonly int count;
    private readonly int[] order;
    private readonly int[] sliceStarts;
    private readonly ushort[]? narrow;
    private readonly uint[]? wide;
    private readonly float[]? values;

    public SlicedMatrix(SparseMatrix<float> lines, Effort effort)
    {
        (width, count) = (lines.Width, lines.Count);
        order = OrderByLength(lines, effort);
        sliceStarts = new int[order.Length / Lanes + 1];
        for (int slice = 0; slice + 1 < sliceStarts.Length; slice++)
        {
            int longest = 0;
            foreach (int line in order.AsSpan(slice * Lanes, Lanes))
                longest = Math.Max(longest, line < count ? lines.Length(line) : 0);
            sliceStarts[slice + 1] = checked(sliceStarts[slice] + longest * Lanes);
        }
        values = lines.IsOnes ? null : new float[sliceStarts[^1]];
        if (width <= ushort.MaxValue)
            narrow = Interleave<ushort>(lines, effort);
        else
            wide = Interleave<uint>(lines, effort);
    }

    /// <summary>The indices and values, which a product reads once.</summary>
    public long Bytes => (long)sliceStarts[^1] * ((narrow is null ? 4 : 2) + (values is null ? 0 : 4));

    /// <summary>Sets each output to its line's product with the input. Both vectors are <see cref="Dense.Padded"/>.</summary>
    public void Multiply(float[] input, float[] output, Effort effort)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(input.Length, width);
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(output.Length, count);
        effort.ForEachBlock((count + BlockLines - 1) / BlockLines, sliceStarts[^1] + (long)count, block =>
        {
            if (narrow is not null)
                MultiplyBlock(narrow, block, input, output);
            else
                MultiplyBlock(wide!, block, input, output);
        });
    }

    /// <summary>
    /// A counting sort in each block. Lines too long for it keep their order, and missing ones are numbered Count.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] OrderByLength(SparseMatrix<float> lines, Effort effort)
    {
        static int Class(int length) => length < 128 ? length : Math.Min(255, 128 + (length - 128) / 16);

        var order = new int[(lines.Count + Lanes - 1) & -Lanes];
        order.AsSpan(lines.Count).Fill(lines.Count);
        Span<int> next = stackalloc int[257];
        for (int first = 0; first < lines.Count; first += BlockLines)
        {
            int end = Math.Min(lines.Count, first + BlockLines);
            next.Clear();
            for (int line = first; line < end; line++)
                next[Class(lines.Length(line)) + 1]++;
            for (int i = 1; i < next.Length; i++)
                next[i] += next[i - 1];
            for (int line = first; line < end; line++)
                order[first + next[Class(lines.Length(line))]++] = line;
            effort.Charge(2 * (end - first));
        }
        return order;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T[] Interleave<T>(SparseMatrix<float> lines, Effort effort) where T : unmanaged, IBinaryInteger<T>
    {
        T[] indices = GC.AllocateUninitializedArray<T>(sliceStarts[^1]);
        for (int slice = 0; slice + 1 < sliceStarts.Length; slice++)
        {
            int start = sliceStarts[slice], size = sliceStarts[slice + 1] - start;
            indices.AsSpan(start, size).Fill(T.CreateTruncating(width));
            for (int lane = 0; lane < Lanes && order[slice * Lanes + lane] < count; lane++)
            {
                int line = order[slice * Lanes + lane];
                ReadOnlySpan<int> source = lines[line];
                for (int k = 0, place = start + lane; k < source.Length; k++, place += Lanes)
                {
                    indices[place] = T.CreateTruncating(source[k]);
                    values?[place] = lines.Values[lines.Starts[line] + k];
                }
            }
            effort.Charge(size + Lanes);
        }
        return indices;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void MultiplyBlock<T>(T[] indices, int block, float[] input, float[] output)
        where T : unmanaged, IBinaryInteger<T>
    {
        int firstSlice = block * (BlockLines / Lanes);
        int endSlice = Math.Min(sliceStarts.Length - 1, firstSlice + BlockLines / Lanes);
        fixed (T* all = indices)
        fixed (float* x = input, y = output, coefficients = values)
        fixed (int* lines = order)
        {
            for (int slice = firstSlice; slice < endSlice; slice++)
            {
                float s0 = 0, s1 = 0, s2 = 0, s3 = 0, s4 = 0, s5 = 0, s6 = 0, s7 = 0;
                T* p = all + sliceStarts[slice], end = all + sliceStarts[slice + 1];
                if (coefficients is null)
                {
                    for (; p < end; p += Lanes)
                    {
                        if (Sse.IsSupported)
                            Sse.Prefetch0((byte*)p + PrefetchBytes);
                        s0 += x[Index(p, 0)];
                        s1 += x[Index(p, 1)];
                        s2 += x[Index(p, 2)];
                        s3 += x[Index(p, 3)];
                        s4 += x[Index(p, 4)];
                        s5 += x[Index(p, 5)];
                        s6 += x[Index(p, 6)];
                        s7 += x[Index(p, 7)];
                    }
                }
                else
                {
                    Vector256<float> sum = default;
                    for (float* a = coefficients + sliceStarts[slice]; p < end; p += Lanes, a += Lanes)
                    {
                        sum += Vector256.Load(a) * Vector256.Create(
                            x[Index(p, 0)], x[Index(p, 1)], x[Index(p, 2)], x[Index(p, 3)],
                            x[Index(p, 4)], x[Index(p, 5)], x[Index(p, 6)], x[Index(p, 7)]);
                    }
                    (s0, s1, s2, s3, s4, s5, s6, s7) = (sum[0], sum[1], sum[2], sum[3], sum[4], sum[5], sum[6], sum[7]);
                }
                int* line = lines + slice * Lanes;
                (y[line[0]], y[line[1]], y[line[2]], y[line[3]]) = (s0, s1, s2, s3);
                (y[line[4]], y[line[5]], y[line[6]], y[line[7]]) = (s4, s5, s6, s7);
            }
        }
    }

    /// <summary>Loads limit the product, so two narrow indices share one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe nuint Index<T>(T* indices, int lane) where T : unmanaged, IBinaryInteger<T>
    {
        if (sizeof(T) > 2 || !BitConverter.IsLittleEndian)
            return nuint.CreateTruncating(indices[lane]);
        uint pair = ((uint*)indices)[lane >> 1];
        return (lane & 1) == 0 ? pair & 0xFFFF : pair >> 16;
    }
}
