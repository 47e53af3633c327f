using System.Numerics;

namespace BinaryIlp.Checker.Tests;

/// <summary>The tests' own plain arithmetic: Σ A[v]·x(v+1) ≥ Side. An assignment is a bit mask.</summary>
internal sealed record Inequality(BigInteger[] A, BigInteger Side)
{
    public BigInteger Degree => Side - Total(A.Where(a => a < 0));

    public static BigInteger Total(IEnumerable<BigInteger> values) => values.Aggregate(BigInteger.Zero, BigInteger.Add);

    public static string Literal(int variable, bool value) => $"{(value ? "" : "~")}x{variable + 1}";

    /// <summary>The clause that some variable of <paramref name="fixedMask"/> differs from <paramref name="values"/>.</summary>
    public static Inequality Excluding(int count, int fixedMask, int values) => new(
        [.. Enumerable.Range(0, count).Select(v => (BigInteger)(!Bit(fixedMask, v) ? 0 : Bit(values, v) ? -1 : 1))],
        1 - int.PopCount(fixedMask & values));

    public static bool Bit(int mask, int variable) => (mask >> variable & 1) != 0;

    /// <summary>Whether naive unit propagation from the empty assignment ends in a conflict.</summary>
    public static bool Conflict(IReadOnlyList<Inequality> rows)
    {
        var values = new Dictionary<int, bool>();
        for (int before = -1; before < values.Count;)
        {
            before = values.Count;
            foreach (Inequality row in rows)
            {
                BigInteger slack = Total(row.A.Where((a, v) => values.GetValueOrDefault(v, a > 0))) - row.Side;
                if (slack < 0)
                    return true;
                for (int v = 0; v < row.A.Length; v++)
                {
                    if (BigInteger.Abs(row.A[v]) > slack)
                        values.TryAdd(v, row.A[v] > 0);
                }
            }
        }
        return false;
    }

    public BigInteger Left(int values) => Total(A.Where((_, v) => Bit(values, v)));

    public bool Holds(int values) => Left(values) >= Side;

    public Inequality Negation() => new([.. A.Select(a => -a)], 1 - Side);

    public Inequality Plus(Inequality other) => new([.. A.Zip(other.A, BigInteger.Add)], Side + other.Side);

    public Inequality Times(BigInteger factor) => new([.. A.Select(a => a * factor)], Side * factor);

    public Inequality MapVariables(Func<BigInteger, BigInteger> map, BigInteger side) => new([.. A.Select(map)], side);

    public Inequality MapLiterals(Func<BigInteger, BigInteger> map, BigInteger degree)
    {
        BigInteger[] mapped = [.. A.Select(a => a.Sign * map(BigInteger.Abs(a)))];
        return new(mapped, degree + Total(mapped.Where(a => a < 0)));
    }

    public string SignedTerms() => string.Concat(A.Select((a, v) => a == 0 ? "" : $"{(a > 0 ? "+" : "")}{a} x{v + 1} "));

    public override string ToString() =>
        string.Concat(A.Select((a, v) => a == 0 ? "" : $"{BigInteger.Abs(a)} {Literal(v, a > 0)} ")) + $">= {Degree}";
}
