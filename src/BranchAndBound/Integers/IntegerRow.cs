using BinaryIlp.BranchAndBound.Exact;

namespace BinaryIlp.BranchAndBound.Integers;

/// <summary>
/// The statement view ≥ value. A view is an integer variable or its negative, numbered as a literal is: so an upper bound
/// is a lower bound of <c>view ^ 1</c>.
/// </summary>
internal readonly record struct AtLeast(int View, long Value)
{
    public AtLeast Not => new(View ^ 1, 1 - Value);

    /// <summary>That a view of a bit has its higher value.</summary>
    public static AtLeast Set(int view) => new(view, 1 - (view & 1));

    /// <summary>
    /// The bounds that fix variables at their values: the lower ones from the top down, and then the upper ones from the bottom up.
    /// In that order no bound sends a wave along a chain of differences.
    /// </summary>
    public static IEnumerable<AtLeast> Fixing(List<(int Variable, long Value)> values)
    {
        int[] order = Sorting.Ranking<(long, int)>([.. values.ConvertAll(pair => (pair.Value, pair.Variable))]);
        return order.Select(k => new AtLeast(Lit.Positive(values[k].Variable), values[k].Value))
            .Concat(Enumerable.Reverse(order).Select(k => new AtLeast(Lit.Negative(values[k].Variable), -values[k].Value)));
    }
}

/// <summary>Σ coefficient × view ≥ degree, with positive coefficients and no variable twice.</summary>
/// <param name="id">The proof's row that says the same of the bits; 0 if in bits it is 0 ≥ 0.</param>
internal sealed class IntegerRow(int[] views, long[] coefficients, long degree, long id)
{
    /// <summary>No row's <see cref="Reach"/> passes this, so slacks and spans fit a long.</summary>
    public const double Room = 1L << 60;

    public int[] Views { get; } = views;

    public long[] Coefficients { get; } = coefficients;

    public long Degree { get; } = degree;

    public long Id { get; set; } = id;

    /// <summary>The other half of an equation. Only the first half has it.</summary>
    public IntegerRow? Opposite { get; set; }

    public int Length => Views.Length;

    /// <summary>The sum of the magnitudes of all that the row can hold within the variables' ranges.</summary>
    public double Reach(List<IntegerVariable> variables)
    {
        double sum = Math.Abs((double)Degree);
        for (int k = 0; k < Length; k++)
            sum += Coefficients[k] * variables[Views[k] >> 1].Reach;
        return sum;
    }
}
