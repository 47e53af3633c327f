using System.Numerics;
using BinaryIlp.BranchAndBound;
using BinaryIlp.BranchAndBound.Exact;

namespace BinaryIlp.Tests;

public class WidthTests
{
    [Fact]
    public void Broad_arithmetic_is_exact_or_throws() => Seeded.ForAll(5000, random =>
    {
        (BigInteger a, BigInteger b) = (Number(random), Number(random));
        (Broad x, Broad y) = (Broad.From(a), Broad.From(b));
        AssertExact(a + b, () => x + y);
        AssertExact(a - b, () => x - y);
        AssertExact(a * b, () => x * y);
        AssertExact(BigInteger.Abs(a), () => Broad.Abs(x));
        Assert.Equal((a < b, a == b, a.CompareTo(b)), (x < y, x == y, x.CompareTo(y)));
        if (b <= 0)
            return;
        AssertExact(a / b, () => x / y);
        AssertExact(a % b, () => x % y);
    });

    [Fact]
    public void Costs_and_rows_of_any_width_agree_with_brute_force_and_are_proven() => Seeded.ForAll(150, random =>
    {
        Problem problem = RandomModels.Any(random, random.Next(4, 13));
        problem.Objective = new();
        int bits = random.Next(2) == 0 ? random.Next(46, 66) : random.Next(98, 122);
        for (int v = 0; v < problem.VariableCount; v++)
            problem.Objective.Add(Lit.Positive(v), ((BigInteger)random.NextInt64() << bits) >> 63);
        for (int row = random.Next(3); row > 0; row--)
        {
            for (int v = 0; v < problem.VariableCount; v++)
                problem.Terms.Add(Lit.Of(v, random.Next(3) > 0), ((BigInteger)random.NextInt64() << bits) >> 63);
            problem.EndRow(RowSense.AtLeast, (BigInteger)(problem.VariableCount / 4) << bits);
        }
        var disabled = random.Next(2) == 0 ? Techniques.None : (Techniques)random.Next() & BruteForceTests.Everything;
        Assert.Equal(Oracle.Optimum(problem), Oracle.SolveAndVerify(problem, new() { Disabled = disabled }).Cost);
    });

    private static void AssertExact(BigInteger expected, Func<Broad> compute)
    {
        if (expected >= (BigInteger)Int128.MinValue && expected <= (BigInteger)Int128.MaxValue)
            Assert.Equal(expected, compute().Big);
        else
            Assert.Throws<OverflowException>(() => compute());
    }

    /// <summary>Often next to a power of two at which the arithmetic changes its way.</summary>
    private static BigInteger Number(Random random)
    {
        int bits = random.Next(2) == 0 ? random.Next(128) : (32 * random.Next(1, 5)) - 1;
        BigInteger size = random.Next(2) == 0 ? (BigInteger.One << bits) - 1 : ((BigInteger)random.NextInt64() << bits) >> 63;
        return random.Next(2) == 0 ? size : -size - 1;
    }
}
