namespace BinaryIlp.Tests;

/// <summary>A random model over integers, kept as what it means, so that an oracle need know nothing of bits.</summary>
internal sealed class IntegerShape
{
    public enum Form
    {
        /// <summary>Weights 1, 2, 4, ... and a row for the upper bound.</summary>
        Bits,

        /// <summary>The last weight is cut to fit.</summary>
        Trimmed,

        /// <summary>A variable for each value.</summary>
        Choice,
    }

    /// <summary>A wide variable is held between First and Last by rows, which name other variables too.</summary>
    public List<(long Least, long Most, Form Form, long First, long Last)> Variables { get; } = [];

    /// <summary>If the condition, a 0/1 variable or −1, has the value When, the sum is at least the side, or equals it.</summary>
    public List<Rule> Rules { get; } = [];

    public long[] Costs { get; set; }

    /// <summary>Few enough values for brute force.</summary>
    public static IntegerShape Small(Random random, bool isWide) => Generate(random, random.Next(2, 6), 5, isWide);

    public static IntegerShape Generate(Random random, int count, int mostValues, bool isWide)
    {
        var shape = new IntegerShape();
        for (int j = 0; j < count; j++)
        {
            long first = isWide
                ? random.NextInt64(-1L << 40, 1L << 40)
                : random.Next(-9, 9), last = first + random.Next(1, mostValues);
            var form = (Form)random.Next(isWide ? 2 : 3);
            shape.Variables.Add(isWide && j > 0
                ? (first - random.NextInt64(1L << 42), last + random.NextInt64(1L << 42), form, first, last)
                : (first, last, form, first, last));
        }
        for (int k = 1 + (count / 2); k > 0; k--)
            shape.Variables.Add((0, 1, Form.Bits, 0, 1));

        // Most rules hold at a hidden point, so that not all models are infeasible.
        long[] point = [.. shape.Variables.Select(variable => random.NextInt64(variable.First, variable.Last + 1))];
        for (int j = 1; j < count && isWide; j++)
        {
            shape.Rules.Add(new([(j, 1), (0, -1)], shape.Variables[j].First - shape.Variables[0].First, false, -1, 0));
            shape.Rules.Add(new([(j, -1), (0, 1)], shape.Variables[0].Last - shape.Variables[j].Last, false, -1, 0));
            point[j] = Math.Clamp(point[0] - shape.Variables[0].First + shape.Variables[j].First, shape.Variables[j].First,
                shape.Variables[j].Last);
        }
        for (int k = random.Next(count, 3 * count); k > 0; k--)
        {
            int[] order = [.. Enumerable.Range(0, random.Next(3) == 0 ? point.Length : count).OrderBy(_ => random.Next())];
            (int, long)[] terms = random.Next(2) == 0
                ? [(order[0], 1), (order[1], -1)]
                : [.. order.Take(random.Next(1, 5)).Select(j => (j, (long)random.Next(1, 5) * (random.Next(2) == 0 ? 1 : -1)))];
            bool isEquation = random.Next(12) == 0;
            int condition = random.Next(2) == 0 ? -1 : random.Next(count, point.Length), when = random.Next(2);
            bool mayBreak = condition >= 0 ? point[condition] != when : random.Next(4 * count) == 0;
            long side = terms.Sum(term => term.Item2 * point[term.Item1])
                + (mayBreak ? random.Next(1, 4) : isEquation ? 0 : -random.Next(3));
            shape.Rules.Add(new(terms, side, isEquation, condition, when));
        }
        shape.Costs = random.Next(8) == 0 ? null : [.. point.Select(_ => random.Next(3) == 0 ? 0 : (long)random.Next(-6, 10))];
        return shape;
    }

    public long? Optimum()
    {
        var values = new long[Variables.Count];
        return From(0);

        long? From(int j)
        {
            if (j == values.Length)
                return Rules.TrueForAll(rule => rule.Holds(values))
                    ? Costs?.Zip(values, (cost, value) => cost * value).Sum() ?? 0
                    : null;
            List<long?> costs = [];
            for (values[j] = Variables[j].First; values[j] <= Variables[j].Last; values[j]++)
                costs.Add(From(j + 1));
            return costs.Min();
        }
    }

    public sealed record Rule((int Variable, long Coefficient)[] Terms, long Side, bool IsEquation, int Condition, int When)
    {
        public bool Holds(long[] values) => (Condition >= 0 && values[Condition] != When)
            || (Terms.Sum(term => term.Coefficient * values[term.Variable]) - Side) is var surplus
            && (IsEquation ? surplus == 0 : surplus >= 0);
    }
}
