using System.Numerics;

namespace BinaryIlp.Checker.Tests;

/// <summary>A model small enough for brute force.</summary>
internal sealed record SmallModel(int Count, Inequality[] Rows, Inequality Objective)
{
    // Around the edges of long and Int128, and beyond.
    private static readonly int[] Shifts = [0, 0, 0, 0, 0, 30, 56, 58, 60, 62, 63, 120, 122, 125, 127, 200];

    public string Opb => (Objective is null ? "" : $"min: {Objective.SignedTerms()};\n") +
        string.Concat(Rows.Select(row => $"{row.SignedTerms()}>= {row.Side} ;\n"));

    public static BigInteger Scale(Random random) => BigInteger.One << Shifts[random.Next(Shifts.Length)];

    public static SmallModel Draw(Random random)
    {
        int count = random.Next(2, 8);
        return new(count, [.. Enumerable.Range(0, random.Next(1, 8)).Select(_ => DrawRow(random, count))],
            random.Next(3) == 0 ? null : DrawRow(random, count) with { Side = 0 });
    }

    public static Inequality DrawRow(Random random, int count)
    {
        if (random.Next(2) == 0)
        {
            int mask = Enumerable.Range(0, random.Next(1, 6)).Aggregate(0, (m, _) => m | 1 << random.Next(count));
            return Inequality.Excluding(count, mask, random.Next(1 << count));
        }
        BigInteger scale = Scale(random);
        BigInteger[] a = [.. Enumerable.Range(0, count)
            .Select(_ => random.Next(4) == 0 ? 0 : (scale * random.Next(-4, 5)) - random.Next(2))];
        BigInteger degree = Inequality.Total(a.Select(BigInteger.Abs)) * random.Next(8) / 10;
        return new(a, degree + Inequality.Total(a.Where(x => x < 0)));
    }

    public BigInteger Cost(int values) => Objective?.Left(values) ?? 0;

    public BigInteger? Optimum() => Enumerable.Range(0, 1 << Count)
        .Where(values => Rows.All(row => row.Holds(values))).Min(values => (BigInteger?)Cost(values));

    public Conclusion Answer() => Optimum() is not { } best ? new(Claim.Infeasible)
        : Objective is null ? new(Claim.Satisfiable) : new(Claim.Bounds, best, best);

    public bool Confirms(Conclusion conclusion) => (conclusion.Claim, Optimum()) switch
    {
        (Claim.None, _) => true,
        (Claim.Infeasible, var best) => best is null,
        (Claim.Satisfiable, var best) => best is not null,
        (_, null) => conclusion.Upper is null,
        (_, { } best) => conclusion.Lower <= best && !(conclusion.Upper < best),
    };
}
