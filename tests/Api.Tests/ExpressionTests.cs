using System.Numerics;

namespace BinaryIlp.Tests.Api;

public class ExpressionTests
{
    [Fact]
    public void Expressions_keep_their_values_however_they_share_terms() => Seeded.ForAll(200, random =>
    {
        var model = new Model();
        Variable[] fixedTrue = [.. model.NewVariables(4).Select(x => random.Next(2) == 0 ? x : !x)];
        Solution solution = model.Solve(new() { Assumptions = fixedTrue }).Solution;
        List<(LinearExpression Expression, BigInteger Value)> pool =
            [(default, 0), .. fixedTrue.Select(x => ((LinearExpression)x, BigInteger.One)),
                (long.MinValue * fixedTrue[0], long.MinValue)];
        for (int step = 0; step < 100; step++)
        {
            (LinearExpression e, BigInteger v) = pool[^random.Next(1, 4)];
            (LinearExpression f, BigInteger w) = pool[random.Next(pool.Count)];
            Variable one = fixedTrue[random.Next(4)];
            long k = random.NextInt64(-5, 6) << (random.Next(3) * 29);
            pool.Add(random.Next(9) switch
            {
                0 or 1 => (e + f, v + w),
                2 => (e - f, v - w),
                3 => (k * e, k * v),
                4 => (e + (k * one) + (!one * k), v + k),
                5 => (one - e, 1 - v),
                6 => (k - one + -e, k - 1 - v),
                7 => (k + one + f, k + 1 + w),
                _ => (LinearExpression.Sum([e, f, e]), v + w + v),
            });
        }
        Assert.All(pool, entry => Assert.Equal(entry.Value, solution.ValueOf(entry.Expression)));
    });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_sum_built_in_a_loop_allocates_in_proportion_to_its_length(bool append)
    {
        Variable[] variables = new Model().NewVariables(20_000);
        long before = GC.GetAllocatedBytesForCurrentThread();
        LinearExpression sum = 0;
        foreach (Variable variable in variables)
            sum = append ? sum + (3 * variable) : (3 * variable) + sum;
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 64 * variables.Length);
        Assert.Equal(variables.Length, sum.Variables.Count);
    }

    [Fact]
    public void A_recurrence_does_not_grow_exponentially()
    {
        var model = new Model();
        Variable x = model.NewVariable();
        (LinearExpression a, LinearExpression b) = (0, x);
        for (int i = 0; i < 100; i++)
            (a, b) = (b, a + b);
        model.Maximize(a);
        Assert.Equal(BigInteger.Parse("354224848179261915075", null), model.Solve().Objective);
    }

    [Theory]
    [InlineData(3, 3)]
    [InlineData(-2, 3)]
    [InlineData(0, 7)]
    [InlineData(long.MaxValue - 4, long.MaxValue)]
    public void An_integer_takes_each_value_of_its_range_once(long least, long most)
    {
        var model = new Model();
        LinearExpression n = model.NewInteger(least, most, "n");
        Assert.Equal(
            Enumerable.Range(0, (int)(most - least + 1)).Select(i => (BigInteger)least + i),
            model.Enumerate(n.Variables).Solutions.Select(solution => solution.ValueOf(n)).Order());
    }

    [Fact]
    public void Expressions_print_and_compare_as_written()
    {
        var model = new Model();
        Variable a = model.NewVariable("a"), b = model.NewVariable();
        Assert.Equal("3*a - !x2 + 1 >= x2", ((3 * a) - !b + 1 >= b).ToString());
        Assert.True((a + !b).Equals(1 - b + a));
        Assert.Equal((a + !b).GetHashCode(), (1 - b + a).GetHashCode());
        Assert.False((a + b).Equals(a - b));
    }
}
