using System.Numerics;
using BinaryIlp.BranchAndBound;

namespace BinaryIlp.Peers.Corpus;

/// <summary>A sum as the peers take it: each variable once, none negated, and 64-bit numbers.</summary>
internal sealed record LinearRow(int[] Variables, long[] Coefficients, long Constant)
{
    /// <summary>The terms plus the constant.</summary>
    /// <exception cref="OverflowException">A number's magnitude passes <paramref name="largest"/>.</exception>
    public static LinearRow Of(TermList terms, int start, int end, BigInteger constant, long largest)
    {
        var merged = new Dictionary<int, BigInteger>();
        for (int k = start; k < end; k++)
        {
            int literal = terms.Literals[k], variable = Lit.Variable(literal);
            BigInteger coefficient = terms.Coefficient(k);
            if (Lit.IsNegated(literal))
                (constant, coefficient) = (constant + coefficient, -coefficient);
            merged[variable] = merged.GetValueOrDefault(variable) + coefficient;
        }
        long Narrow(BigInteger value) => BigInteger.Abs(value) <= largest ? (long)value : throw new OverflowException();
        var kept = merged.Where(term => !term.Value.IsZero).ToArray();
        return new([.. kept.Select(term => term.Key)], [.. kept.Select(term => Narrow(term.Value))], Narrow(constant));
    }

    /// <summary>A row with its right side moved to the left, so that it is compared with 0.</summary>
    public static LinearRow Of(Problem problem, int row, long largest) =>
        Of(problem.Terms, problem.RowStart(row), problem.RowEnd(row), -problem.RightSide(row), largest);
}
