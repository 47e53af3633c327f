using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using BinaryIlp.Algebra;

namespace BinaryIlp.Projection.Factors;

/// <summary>
/// The square-root-free Cholesky factor K = LDLᵀ of K = [G Aᵀ; A −W], with G and W positive diagonals. Such a matrix
/// factors in any order without pivoting, whatever A's rank: a column's pivot is at least its G, a row's at most its −W.
/// Row k of L comes from one sparse triangular solve with the rows before it.
/// </summary>
internal sealed class QuasiDefiniteFactor
{
    private readonly double[] accumulator;
    private readonly int[] visitedBy, path, filled;

    public QuasiDefiniteFactor(FactorPattern pattern)
    {
        Pattern = pattern;
        int size = pattern.Size;
        var start = new int[size + 1];
        for (int k = 0; k < size; k++)
            start[k + 1] = checked(start[k] + (k < pattern.TailStart ? pattern.ColumnLength[k] : 0));
        Head = new(size, start, new int[start[size]], new double[start[size]]);
        Tail = new double[TailRowStart(size - pattern.TailStart)];
        Pivot = new double[size];
        accumulator = new double[size];
        visitedBy = new int[size];
        path = new int[size];
        filled = new int[size];
    }

    public FactorPattern Pattern { get; }

    /// <summary>The sparse columns of L, each stored as a row, by positions. Those of the tail are empty.</summary>
    public SparseMatrix<double> Head { get; }

    /// <summary>The dense rows of L's tail, packed.</summary>
    public double[] Tail { get; }

    public double[] Pivot { get; }

    public static int TailRowStart(int row) => checked((int)((long)row * (row - 1) / 2));

    /// <summary>Factors in place, with this diagonal of K for each node: positive for columns, negative for rows.</summary>
    public void Factor(ReadOnlySpan<double> diagonal, Action<long> spend)
    {
        Array.Fill(visitedBy, -1);
        Head.Starts.AsSpan(0, filled.Length).CopyTo(filled);
        for (int k = 0; k < Pattern.Size; k++)
        {
            double own = diagonal[Pattern.Order[k]];
            long work = 10;
            double pivot = own - EliminateHead(k, ref work) - EliminateTail(k, ref work);

            // Cancellation between dependent rows can push a pivot past its theoretical limit.
            Pivot[k] = own > 0 ? Math.Max(pivot, own) : Math.Min(pivot, own);
            spend(work);
        }
    }

    /// <summary>A dot product in a fixed order of summation, whatever the machine's vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        Vector128<double> s0 = default, s1 = default, s2 = default, s3 = default;
        for (; a.Length >= 8 && b.Length >= 8; a = a[8..], b = b[8..])
        {
            s0 += Vector128.Create(a) * Vector128.Create(b);
            s1 += Vector128.Create(a[2..]) * Vector128.Create(b[2..]);
            s2 += Vector128.Create(a[4..]) * Vector128.Create(b[4..]);
            s3 += Vector128.Create(a[6..]) * Vector128.Create(b[6..]);
        }
        Vector128<double> pair = s0 + s1 + (s2 + s3);
        double sum = pair[0] + pair[1];
        for (int i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    private double EliminateHead(int k, ref long work)
    {
        SparseMatrix<double> lower = Pattern.Lower;
        int[] parent = Pattern.Parent, index = Head.Indices;
        double[] value = Head.Values, sums = accumulator;
        int top = path.Length, limit = Math.Min(k, Pattern.TailStart);
        for (int e = lower.Starts[k]; e < lower.Starts[k + 1]; e++)
        {
            sums[lower.Indices[e]] += lower.Values[e];
            int length = 0;
            for (int i = lower.Indices[e]; i < limit && visitedBy[i] != k; i = parent[i])
            {
                path[length++] = i;
                visitedBy[i] = k;
            }
            while (length > 0)
                path[--top] = path[--length];
        }

        double update = 0;
        for (; top < path.Length; top++)
        {
            int i = path[top], end = filled[i]++;
            double solved = sums[i];
            sums[i] = 0;
            for (int e = Head.Starts[i]; e < end; e++)
                sums[index[e]] -= value[e] * solved;
            index[end] = k;
            value[end] = solved / Pivot[i];
            update += value[end] * solved;
            work += 10 + end - Head.Starts[i];
        }
        return update;
    }

    private double EliminateTail(int k, ref long work)
    {
        int first = Pattern.TailStart, row = k - first;
        if (row <= 0)
            return 0;
        Span<double> solved = accumulator.AsSpan(first, row), target = Tail.AsSpan(TailRowStart(row), row);
        for (int j = 0; j < row; j++)
        {
            solved[j] -= Dot(Tail.AsSpan(TailRowStart(j), j), solved);
            target[j] = solved[j] / Pivot[first + j];
        }
        double update = Dot(target, solved);
        solved.Clear();
        work += (long)row * (row + 64) / 8;
        return update;
    }
}
