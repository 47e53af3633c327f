using System.Numerics;
using System.Runtime.CompilerServices;
using BinaryIlp.Algebra;
using BinaryIlp.BranchAndBound.Exact;

namespace BinaryIlp.BranchAndBound.Bounds;

/// <summary>A sum of terms is Constant + a·x, with a·x from Least to Most over the box. Scale is the largest |a|, or 1.</summary>
internal readonly record struct RowRange(BigInteger Constant, BigInteger Least, BigInteger Most, BigInteger Scale);

/// <summary>Writes sums of terms as rows of floats over variables, each divided by its largest coefficient.</summary>
internal sealed class ScaledRows(int variables, int capacity, Effort effort)
{
    private readonly List<int> starts = [0];
    private readonly int[] indices = GC.AllocateUninitializedArray<int>(capacity);
    private float[]? values;
    private int[]? lastSeenIn;
    private int appended;

    /// <summary>To single precision, with no subnormal numbers, which are slow.</summary>
    public static float Narrow(double value) => Math.Abs(value) < 1e-30 ? 0 : (float)value;

    public RowRange Append(TermList terms, int start, int end, int sign)
    {
        effort.Charge(2L * (end - start) + 16);
        return TryAppendPlain(terms, start, end, sign) ?? AppendMerged(terms, start, end, sign);
    }

    public void RemoveLast() => starts.RemoveAt(starts.Count - 1);

    public SparseMatrix<float> ToLines() =>
        new(variables, [.. starts], indices,
            values.AsSpan(0, values is null ? 0 : starts[^1]).ContainsAnyExcept(1f) ? values! : []);

    /// <summary>The fast way, for small coefficients on different variables.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private RowRange? TryAppendPlain(TermList terms, int start, int end, int sign)
    {
        ReadOnlySpan<int> literals = terms.Literals;
        long constant = 0, least = 0, most = 0;
        int scale = 1, count = starts[^1], previous = -1;
        bool rising = true;
        for (int k = start; k < end; k++)
        {
            if (!terms.TryGetSmall(k, out int a) || a == 0)
                return null;
            a *= sign;
            if (Lit.IsNegated(literals[k]))
                (constant, a) = (constant + a, -a);
            (least, most, scale) = (least + Math.Min(a, 0), most + Math.Max(a, 0), Math.Max(scale, Math.Abs(a)));
            int variable = Lit.Variable(literals[k]);
            rising &= variable > previous;
            indices[count++] = previous = variable;
        }
        if (!rising && Repeats(indices.AsSpan(starts[^1]..count)))
            return null;
        if (values is not null || most != (long)scale * (end - start))
        {
            float[] target = Values();
            for (int k = start, place = starts[^1]; k < end; k++)
            {
                terms.TryGetSmall(k, out int a);
                target[place++] = (float)((Lit.IsNegated(literals[k]) ? -sign : sign) * (double)a / scale);
            }
        }
        starts.Add(count);
        return new(constant, least, most, scale);
    }

    private RowRange AppendMerged(TermList terms, int start, int end, int sign)
    {
        var merged = new SortedDictionary<int, BigInteger>();
        BigInteger constant = 0, least = 0, most = 0, scale = 1;
        for (int k = start; k < end; k++)
        {
            int literal = terms.Literals[k];
            BigInteger a = sign * terms.Coefficient(k);
            if (Lit.IsNegated(literal))
                (constant, a) = (constant + a, -a);
            merged[Lit.Variable(literal)] = merged.GetValueOrDefault(Lit.Variable(literal)) + a;
            effort.Charge(32);
        }
        foreach (BigInteger a in merged.Values)
            (least, most, scale) =
                (least + BigInteger.Min(a, 0), most + BigInteger.Max(a, 0), BigInteger.Max(scale, BigInteger.Abs(a)));
        int count = starts[^1];
        float[] target = Values();
        foreach ((int variable, BigInteger a) in merged)
        {
            if (!a.IsZero)
                (indices[count], target[count++]) = (variable, Narrow(Quotient.Approximate(a, scale)));
        }
        starts.Add(count);
        return new(constant, least, most, scale);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Repeats(ReadOnlySpan<int> row)
    {
        lastSeenIn ??= new int[variables];
        appended++;
        foreach (int variable in row)
        {
            if (lastSeenIn[variable] == appended)
                return true;
            lastSeenIn[variable] = appended;
        }
        return false;
    }

    /// <summary>Values are stored only from the first row that is not all ones.</summary>
    private float[] Values()
    {
        if (values is null)
        {
            values = new float[capacity];
            values.AsSpan(0, starts[^1]).Fill(1);
        }
        return values;
    }
}
