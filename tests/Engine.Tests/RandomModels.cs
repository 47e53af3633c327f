using System.Numerics;
using BinaryIlp.BranchAndBound;

namespace BinaryIlp.Tests;

/// <summary>Small models, some arbitrary and some shaped to set off one technique.</summary>
internal static class RandomModels
{
    public static readonly Dictionary<string, Func<Random, int, Problem>> Shapes = new()
    {
        ["mixed"] = Mixed,
        ["cover"] = Cover,
        ["clauses"] = Clauses,
        ["knapsacks"] = Knapsacks,
        ["partition"] = Partition,
        ["packing"] = Packing,
        ["egraph"] = EGraph,
        ["islands"] = Islands,
        ["budget"] = Budget,
        ["linked"] = LinkedKnapsacks,
    };

    public static Problem Any(Random random, int variables) => Shapes.Values.ElementAt(random.Next(Shapes.Count))(random, variables);

    public static void AddRow(this Problem problem, IEnumerable<(int Literal, BigInteger Coefficient)> terms, RowSense sense, BigInteger side)
    {
        foreach ((int literal, BigInteger coefficient) in terms)
            problem.Terms.Add(literal, coefficient);
        problem.EndRow(sense, side);
    }

    public static void AddCount(this Problem problem, IEnumerable<int> literals, RowSense sense, int count) =>
        problem.AddRow(literals.Select(literal => (literal, BigInteger.One)), sense, count);

    private static BigInteger Number(Random random, int bits)
    {
        var bytes = new byte[(bits / 8) + 1];
        random.NextBytes(bytes);
        return 1 + (new BigInteger(bytes, isUnsigned: true) % (BigInteger.One << bits));
    }

    private static int[] Some(Random random, int n, int count) => [.. Enumerable.Range(0, n).OrderBy(_ => random.Next()).Take(count)];

    private static Problem WithCosts(Random random, int n, int sign)
    {
        int bits = random.GetItems([0, 2, 5, 5, 12, 45, 70], 1)[0];
        var problem = new Problem { VariableCount = n, Objective = new() };
        for (int v = 0; v < n; v++)
            problem.Objective.Add(Lit.Positive(v), random.Next(8) == 0 ? 0 : sign * Number(random, bits));
        return problem;
    }

    /// <summary>Equalities, negated and repeated literals, dependent rows, and coefficients from 1 to beyond 2^64.</summary>
    private static Problem Mixed(Random random, int n)
    {
        var problem = new Problem { VariableCount = n, Objective = random.Next(6) == 0 ? null : new(), ObjectiveConstant = random.Next(3) };
        int widest = random.GetItems([1, 3, 8, 30, 48, 62, 80], 1)[0];
        (int, BigInteger) Term(int bits) => (random.Next(2 * n), Number(random, bits) * (random.Next(4) == 0 ? -1 : 1));
        for (int k = 0; k < n && problem.Objective is not null; k++)
            problem.Objective.Add(random.Next(2 * n), Term(widest).Item2);
        bool[] planted = [.. Enumerable.Range(0, n).Select(_ => random.Next(2) == 0)];
        List<List<(int Literal, BigInteger Coefficient)>> rows = [];
        for (int count = random.Next(n + 2); count > 0; count--)
        {
            int bits = random.Next(widest + 1);
            rows.Add(rows.Count > 0 && random.Next(5) == 0
                ? [.. rows[random.Next(rows.Count)], .. rows[random.Next(rows.Count)]]
                : [.. Enumerable.Range(0, random.Next(n + 1)).Select(_ => Term(bits))]);
            BigInteger side = rows[^1].Aggregate(BigInteger.Zero, (sum, term) => Lit.IsTrue(term.Literal, planted) ? sum + term.Coefficient : sum);
            RowSense sense = random.Next(6) == 0 ? RowSense.Equal : (RowSense)random.Next(2);
            BigInteger ease = sense == RowSense.Equal ? 0 : random.Next(2) * Number(random, bits) * (sense == RowSense.AtMost ? 1 : -1);
            problem.AddRow(rows[^1], sense, side + ease + (random.Next(20) == 0 ? random.Next(-2, 3) : 0));
        }
        return problem;
    }

    private static Problem Cover(Random random, int n)
    {
        Problem problem = WithCosts(random, n, 1);
        for (int row = 0; row < 3 * n; row++)
            problem.AddCount(Some(random, n, random.Next(2, 5)).Select(Lit.Positive), RowSense.AtLeast, 1);
        return problem;
    }

    private static Problem Clauses(Random random, int n)
    {
        Problem problem = random.Next(3) == 0 ? new() { VariableCount = n } : WithCosts(random, n, 1);
        for (int row = random.Next(2 * n, 5 * n); row > 0; row--)
            problem.AddCount(Some(random, n, random.Next(10) == 0 ? 2 : 3).Select(v => Lit.Of(v, random.Next(2) == 0)), RowSense.AtLeast, 1);
        return problem;
    }

    private static Problem Knapsacks(Random random, int n)
    {
        Problem problem = WithCosts(random, n, -1);
        int bits = random.GetItems([4, 7, 7, 46, 66], 1)[0];
        for (int row = random.Next(1, 5); row > 0; row--)
        {
            var terms = Some(random, n, 1 + (3 * n / 4)).Select(v => (Lit.Positive(v), Number(random, bits))).ToList();
            problem.AddRow(terms, RowSense.AtMost, terms.Aggregate(BigInteger.Zero, (sum, term) => sum + term.Item2) / 2);
        }
        return problem;
    }

    private static Problem Partition(Random random, int n)
    {
        Problem problem = WithCosts(random, n, 1);
        for (int row = 0; row <= n / 3; row++)
            problem.AddCount(Some(random, n, random.Next(3, 7)).Select(Lit.Positive), RowSense.Equal, random.Next(5) == 0 ? 2 : 1);
        return problem;
    }

    private static Problem Packing(Random random, int n)
    {
        Problem problem = WithCosts(random, n, -1);
        for (int row = 0; row < 3 * n; row++)
            problem.AddCount(Some(random, n, random.Next(6) == 0 ? 4 : 2).Select(Lit.Positive), RowSense.AtMost, 1);
        return problem;
    }

    /// <summary>Classes that equal the sum of their nodes, and nodes that need later classes.</summary>
    private static Problem EGraph(Random random, int n)
    {
        Problem problem = WithCosts(random, n, 1);
        int classes = Math.Max(1, n / 3);
        for (int c = 0; c < classes; c++)
        {
            int[] nodes = [.. Enumerable.Range(classes, n - classes).Where(node => node % classes == c)];
            problem.AddCount([Lit.Negative(c), .. nodes.Select(Lit.Positive)], RowSense.Equal, 1);
            foreach (int node in nodes)
            {
                foreach (int child in Some(random, classes - c - 1, random.Next(1, 3)))
                    problem.AddCount([Lit.Negative(node), Lit.Positive(c + 1 + child)], RowSense.AtLeast, 1);
            }
        }
        problem.AddCount([Lit.Positive(0)], RowSense.AtLeast, 1);
        return problem;
    }

    private static Problem Islands(Random random, int n)
    {
        Problem problem = WithCosts(random, n, 1);
        for (int first = 0, size; first < n; first += size)
        {
            size = Math.Min(n - first, random.Next(4, 8));
            for (int row = 0; row < 3; row++)
                problem.AddRow(Some(random, size, 4).Select(v => (Lit.Positive(first + v), Number(random, 3))), RowSense.AtLeast, random.Next(2, 9));
        }
        return problem;
    }

    /// <summary>Short knapsacks, in which the largest item implies another.</summary>
    private static Problem LinkedKnapsacks(Random random, int n)
    {
        Problem problem = WithCosts(random, n, 1);
        for (int row = 0; row <= n / 2; row++)
        {
            int[] items = Some(random, n, 6);
            problem.AddRow(items.Select(v => (Lit.Positive(v), v == items[0] ? 12 : Number(random, 3))), RowSense.AtLeast, 13);
            problem.AddCount([Lit.Negative(items[0]), Lit.Positive(items[^1])], RowSense.AtLeast, 1);
        }
        return problem;
    }

    /// <summary>A cover whose objective has become a row.</summary>
    private static Problem Budget(Random random, int n)
    {
        Problem problem = Cover(random, n);
        var terms = Enumerable.Range(0, n).Select(v => (Lit.Positive(v), Number(random, 5))).ToList();
        problem.AddRow(terms, RowSense.AtMost, terms.Sum(term => (int)term.Item2) * random.Next(30, 60) / 100);
        problem.Objective = null;
        return problem;
    }
}
