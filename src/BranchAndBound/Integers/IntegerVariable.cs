namespace BinaryIlp.BranchAndBound.Integers;

/// <summary>
/// A name for a weighted sum of the model's bits, or of earlier integers. So whatever is said of integers is a row over bits,
/// and a proof can say it too.
/// </summary>
internal sealed class IntegerVariable(int[] parts, long[] weights, bool isOfBits)
{
    /// <summary>The model's variables, in rising order of weight; or else integer variables.</summary>
    public int[] Parts { get; } = parts;

    public long[] Weights { get; } = weights;

    public bool IsOfBits { get; } = isOfBits;

    public bool IsBit => IsOfBits && Parts.Length == 1;

    /// <summary>If its parts are bits of which exactly one is set: for each value from 0 up, that bit or −1.</summary>
    public int[]? BitOfValue { get; init; }

    /// <summary>A guess at the value that its 0 stands for. It only orders decisions.</summary>
    public long Origin { get; init; }

    public long Lower { get; set; }

    public long Upper { get; set; }

    /// <summary>The proof's rows for the two bounds; 0 where the weights alone give them.</summary>
    public (long Lower, long Upper) BoundIds { get; set; }

    public double Reach => Math.Max(1, Math.Max(Math.Abs((double)Lower), Math.Abs((double)Upper)));

    /// <summary>The lower bound of each view.</summary>
    public static long[] LowerOfViews(List<IntegerVariable> variables)
    {
        var lower = new long[2 * variables.Count];
        for (int j = 0; j < variables.Count; j++)
            (lower[Lit.Positive(j)], lower[Lit.Negative(j)]) = (variables[j].Lower, -variables[j].Upper);
        return lower;
    }

    /// <summary>A sum of other integers. A range that no long holds is cut off beyond what any row may reach.</summary>
    public static IntegerVariable Sum(List<IntegerVariable> variables, int[] parts, long[] weights)
    {
        const long Endless = 1L << 62;
        (Int128 least, Int128 most) = (0, 0);
        bool isEndless = false;
        for (int k = 0; k < parts.Length; k++)
        {
            IntegerVariable part = variables[parts[k]];
            (Int128 low, Int128 high) = ((Int128)weights[k] * part.Lower, (Int128)weights[k] * part.Upper);
            (least, most) = (checked(least + Int128.Min(low, high)), checked(most + Int128.Max(low, high)));
            isEndless |= part.Reach >= Endless;
        }
        isEndless |= least < -Endless || most > Endless;
        return new(parts, weights, false) { Lower = isEndless ? -Endless : (long)least, Upper = isEndless ? Endless : (long)most };
    }
}
