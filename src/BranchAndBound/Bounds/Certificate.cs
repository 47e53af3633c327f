using System.Numerics;
using System.Runtime.CompilerServices;
using BinaryIlp.Algebra;
using BinaryIlp.BranchAndBound.Exact;

namespace BinaryIlp.BranchAndBound.Bounds;

/// <summary>
/// What integer multipliers y prove. Every point that satisfies the rows has D·cost ≥ D·cost − Σ y·(row − right side), and
/// the least value of that over the box, found one variable at a time, is N. So N / D is a bound; and with D = 0, a
/// positive N shows that there is no such point.
/// </summary>
/// <param name="Multipliers">One for each row as written: not negative on ≥, and not positive on ≤.</param>
/// <param name="Numerator">N, which includes the objective's constant.</param>
/// <param name="Denominator">D, the objective's multiplier.</param>
internal sealed record Certificate(BigInteger[] Multipliers, BigInteger Numerator, BigInteger Denominator)
{
    public bool IsRefutation => Denominator.IsZero && Numerator.Sign > 0;

    /// <summary>No 0/1 solution costs less. Null for a ray.</summary>
    public BigInteger? Bound => Denominator.IsZero ? null : Quotient.Ceiling(Numerator, Denominator);

    public bool IsStrongerThan(Certificate other) =>
        !other.IsRefutation && (IsRefutation || Numerator * other.Denominator > other.Numerator * Denominator);

    /// <summary>The bound that needs no row.</summary>
    public static Certificate OfBox(Problem problem) => Evaluate(problem, new BigInteger[problem.RowCount], 1, new());

    public static Certificate Evaluate(Problem problem, BigInteger[] multipliers, BigInteger denominator, Effort effort)
    {
        BigInteger numerator = denominator * problem.ObjectiveConstant;
        var sums = new Sums(problem.VariableCount);
        if (problem.Objective is { } objective)
            sums.Add(objective, 0, objective.Count, denominator, effort);
        for (int row = 0; row < problem.RowCount; row++)
        {
            BigInteger y = multipliers[row];
            if (problem.Sense(row) == (y.Sign > 0 ? RowSense.AtMost : RowSense.AtLeast) && !y.IsZero)
                throw new InvalidOperationException($"The multiplier of row {row} has the wrong sign.");
            numerator += y * problem.RightSide(row);
            sums.Add(problem.Terms, problem.RowStart(row), problem.RowEnd(row), -y, effort);
        }
        return new(multipliers, numerator + sums.Least(effort), denominator);
    }

    /// <summary>
    /// A constant, and a coefficient for each variable. Products under 2^52 are summed in a long, which is emptied into a
    /// big integer before it can overflow; larger ones go there directly.
    /// </summary>
    private sealed class Sums(int variables)
    {
        private const int ProductBits = 52;
        private const long Full = 1L << 62;

        private readonly long[] small = new long[variables + 1];
        private BigInteger[]? large;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(TermList terms, int start, int end, BigInteger factor, Effort effort)
        {
            if (factor.IsZero)
                return;
            ReadOnlySpan<int> literals = terms.Literals;
            int spareBits = (int)(ProductBits - factor.GetBitLength());
            long fastFactor = spareBits > 0 ? (long)factor : 0, fastBelow = spareBits > 0 ? 1L << spareBits : 0;
            for (int k = start; k < end; k++)
            {
                int variable = Lit.Variable(literals[k]);
                bool negated = Lit.IsNegated(literals[k]);
                if (terms.TryGetSmall(k, out int a) && Math.Abs(a) < fastBelow)
                {
                    Add(variable, negated ? -a * fastFactor : a * fastFactor);
                    if (negated)
                        Add(variables, a * fastFactor);
                }
                else
                {
                    BigInteger product = factor * terms.Coefficient(k);
                    large ??= new BigInteger[small.Length];
                    large[variable] += negated ? -product : product;
                    if (negated)
                        large[variables] += product;
                    effort.Charge(16);
                }
            }
            effort.Charge(end - start);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public BigInteger Least(Effort effort)
        {
            Int128 smallTotal = small[variables];
            BigInteger largeTotal = large?[variables] ?? 0;
            for (int j = 0; j < variables; j++)
            {
                if (large is null || large[j].IsZero)
                    smallTotal += Math.Min(0, small[j]);
                else
                    largeTotal += BigInteger.Min(0, large[j] + small[j]);
            }
            effort.Charge(variables);
            return largeTotal + smallTotal;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Add(int place, long product)
        {
            if ((small[place] += product) is >= Full or <= -Full)
                Spill(place);
        }

        private void Spill(int place)
        {
            large ??= new BigInteger[small.Length];
            (large[place], small[place]) = (large[place] + small[place], 0);
        }
    }
}
