using BinaryIlp.Algebra;
using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Work;

namespace BinaryIlp.BranchAndBound.Integers;

/// <summary>
/// Finds the integers behind bits. Columns that are multiples of one column only ever count through their weighted sum. If
/// each weight is at most one more than the smaller ones together, that sum takes every value up to its total.
/// </summary>
internal static class BitGroups
{
    /// <summary>The integers that are looked for among proportional columns; the columns that are left stay bits.</summary>
    private const int MostPerColumn = 8;

    /// <summary>
    /// Makes a variable of each group and of each other bit, and restates the rows. Returns null if hashes collide.
    /// </summary>
    public static List<IntegerVariable>? Merge(int bitCount, List<DraftRow> rows, ThreadContext context)
    {
        (long[] weight, ulong[] shape) = (new long[bitCount], new ulong[bitCount]);
        foreach (DraftRow row in rows)
        {
            foreach ((int bit, long coefficient) in row.Terms)
                weight[bit] = weight[bit] == 1 ? 1 : ExactMath.Gcd<Narrow>(Math.Abs(coefficient), weight[bit]).Value;
            context.Spend(3L * row.Terms.Count);
        }
        for (int index = 0; index < rows.Count; index++)
        {
            // The members of a choice stay bits, even where nothing tells them apart.
            (ulong salt, bool isChoice) = (SplitMix.Hash((ulong)index), Choices.IsExactlyOne(rows[index]));
            foreach ((int bit, long coefficient) in rows[index].Terms)
                shape[bit] += SplitMix.Mix(salt + (ulong)(isChoice ? bit : coefficient / weight[bit]));
            context.Spend(4L * rows[index].Terms.Count);
        }
        Dictionary<long, List<int>> alike = [];
        for (int bit = 0; bit < bitCount; bit++)
        {
            if (weight[bit] != 0 && !alike.TryAdd((long)shape[bit], [bit]))
                alike[(long)shape[bit]].Add(bit);
        }
        List<IntegerVariable> variables = [];
        var place = new (int Variable, long Weight)[bitCount];
        for (int bit = 0; bit < bitCount; bit++)
        {
            if (place[bit].Weight == 0 && weight[bit] != 0 && alike.Remove((long)shape[bit], out List<int>? bits) && bits.Count > 1)
            {
                bits = [.. bits.OrderBy(member => weight[member])];
                for (int found = 0; found < MostPerColumn && bits.Count > 0; found++)
                    Add(TakeGapless(bits, weight));
            }
            if (place[bit].Weight == 0)
                Add(new([bit], [1], true) { Upper = 1 });
        }
        var sums = new (int Count, long Unit)[variables.Count];
        return rows.TrueForAll(Restate) ? variables : null;

        void Add(IntegerVariable variable)
        {
            for (int k = 0; k < variable.Parts.Length; k++)
                place[variable.Parts[k]] = (variables.Count, variable.Weights[k]);
            variables.Add(variable);
        }

        bool Restate(DraftRow row)
        {
            List<(int Variable, long)> terms = [];
            bool agrees = true;
            foreach ((int bit, long coefficient) in row.Terms)
            {
                ref (int Count, long Unit) sum = ref sums[place[bit].Variable];
                if (sum.Count++ == 0)
                    terms.Add((place[bit].Variable, sum.Unit = coefficient / place[bit].Weight));
                agrees &= checked(sum.Unit * place[bit].Weight) == coefficient;
            }
            foreach ((int variable, _) in terms)
                (agrees, sums[variable]) = (agrees && sums[variable].Count == variables[variable].Parts.Length, default);
            context.Spend(4L * row.Terms.Count);
            row.Terms = terms;
            return agrees;
        }
    }

    /// <summary>Takes the lightest bit from the list, and all that leave no gap in the values.</summary>
    private static IntegerVariable TakeGapless(List<int> bits, long[] weight)
    {
        (long unit, long total) = (weight[bits[0]], 0);
        List<int> taken = [];
        bits.RemoveAll(bit =>
        {
            if (weight[bit] % unit != 0 || weight[bit] / unit > total + 1)
                return false;
            total = checked(total + (weight[bit] / unit));
            taken.Add(bit);
            return true;
        });
        return new([.. taken], [.. taken.ConvertAll(bit => weight[bit] / unit)], true) { Upper = total };
    }
}
