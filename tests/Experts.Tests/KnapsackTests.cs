using BinaryIlp.Algebra;
using BinaryIlp.Experts.Knapsacks;

namespace BinaryIlp.Experts.Tests;

public class KnapsackTests
{
    [Fact]
    public void Small_knapsacks_agree_with_sorting() => Seeded.ForAll(1500, random => Check(random, random.Next(40), 1));

    [Fact]
    public void Sampled_knapsacks_agree_with_sorting() =>
        Seeded.ForAll(6, random => Check(random, random.Next(40_000, 90_000), 2));

    [Fact]
    public void Tied_critical_items_share_the_capacity()
    {
        float[] profits = [6, 2, 6, 1, 0, 0, 0, 0], weights = [1, 1, 3, 1, 0, 0, 0, 0];
        KnapsackSolution solution = new LazyKnapsack(profits, weights, new()).Solve(KnapsackGoal.Capacity, 3);
        Assert.Equal([1, 0.5, 0.5, 0], Enumerable.Range(0, 4).Select(j => solution.Value(profits[j], weights[j])));
    }

    [Fact]
    public void A_sample_spares_most_of_the_selection()
    {
        var random = new Random(3);
        float[] profits = Items(200_000, () => random.NextSingle()), weights = Items(200_000, () => random.NextSingle());
        var effort = new Effort();
        var knapsack = new LazyKnapsack(profits, weights, effort);
        knapsack.Solve(KnapsackGoal.Capacity, 10_000);
        Assert.Equal(0, knapsack.SampleMisses);
        Assert.InRange(effort.Work, 1, 4 * 200_000);
    }

    [Theory]
    [InlineData(0, 0.5)]
    [InlineData(0, 0.02)]
    [InlineData(1, 0.3)]
    [InlineData(2, 0.3)]
    [InlineData(2, 0.95)]
    public void Each_end_of_a_samples_bracket_holds_as_often_as_promised(int kind, double filled)
    {
        var random = new Random(kind);
        float Weight() => kind switch { 0 => 1, 1 => MathF.Exp(8 * random.NextSingle()), _ => random.Next(30) == 0 ? 100 : 0.5f };
        Move[] moves =
            [.. Enumerable.Range(0, 2000).Select(_ => Weight()).Select(weight => Move.Of(weight * random.Next(1, 900), weight))];
        double total = moves.Sum(move => (double)move.Weight), room = filled * total, sum = 0;
        float critical = moves.OrderByDescending(move => move.Ratio).First(move => (sum += move.Weight) >= room).Ratio;

        (float Low, float High) Bracket(int seed)
        {
            var sample = new WeightedSample(KnapsackGoal.Capacity, total / 100, new(seed));
            Array.ForEach(moves, sample.Offer);
            return sample.Bracket(room, confidence: 2);
        }

        Assert.True(ConfidenceSequence.SucceedsMoreOftenThan(1 - Math.Exp(-2), seed => Bracket(seed).Low <= critical));
        Assert.True(ConfidenceSequence.SucceedsMoreOftenThan(1 - Math.Exp(-2), seed => Bracket(seed).High >= critical));
        Assert.True(ConfidenceSequence.SucceedsMoreOftenThan(0.5, seed => Bracket(seed) is not (0, float.PositiveInfinity)));
    }

    private static float[] Items(int count, Func<float> next)
    {
        float[] items = Dense.Padded(count);
        for (int j = 0; j < count; j++)
            items[j] = next();
        return items;
    }

    /// <summary>One knapsack object meets changing items, so that its guesses are often wrong.</summary>
    private static void Check(Random random, int count, int threads)
    {
        float[] profits = Dense.Padded(count), weights = Dense.Padded(count);
        var knapsack = new LazyKnapsack(profits, weights, new(threads));
        List<(int Item, float Value)> point = [];
        for (int round = 0; round < 3; round++)
        {
            int kind = random.Next(3);
            float Next() => kind switch
            {
                0 => random.Next(-3, 4),
                1 => random.NextSingle() - 0.3f,
                _ => random.Next(50) == 0 ? random.Next(-5000, 5000) : random.Next(4),
            };
            Items(count, Next).CopyTo(profits, 0);
            Items(count, Next).CopyTo(weights, 0);
            knapsack.ItemsChanged();
            double lightest = weights.Sum(w => Math.Min(0.0, w)), span = weights.Sum(w => Math.Abs((double)w));
            double capacity = lightest + Math.Floor((1.2 * random.NextDouble() - 0.1) * span);
            double tolerance = 1e-6 * (1 + span + profits.Sum(p => Math.Abs((double)p)));

            KnapsackSolution solution = knapsack.Solve(KnapsackGoal.Capacity, capacity);
            if (capacity < lightest)
            {
                Assert.Equal(lightest, solution.Load.Weight, tolerance);
                continue;
            }
            double best = BestProfitBySorting(profits, weights, capacity);
            knapsack.List(solution, point);
            Assert.Equal(best, solution.Load.Profit, tolerance);
            Assert.Equal(best, point.Sum(entry => (double)entry.Value * profits[entry.Item]), tolerance);
            Assert.InRange(
                point.Sum(entry => (double)entry.Value * weights[entry.Item]), lightest - tolerance, capacity + tolerance);

            // The least weight that earns a profit is minus the best profit of the knapsack with the roles swapped.
            double wanted = best - random.NextDouble() * span / 4;
            double leastWeight = -BestProfitBySorting([.. weights.Select(w => -w)], [.. profits.Select(p => -p)], -wanted);
            Assert.Equal(leastWeight, knapsack.Solve(KnapsackGoal.Profit, wanted).Load.Weight, tolerance);
        }
    }

    private static double BestProfitBySorting(float[] profits, float[] weights, double capacity)
    {
        double profit = 0;
        List<(double Profit, double Weight)> items = [];
        foreach ((float p, float w) in profits.Zip(weights))
        {
            if (w < 0)
                (profit, capacity) = (profit + p, capacity - w);
            items.Add(w < 0 ? (-p, -w) : (p, w + 0f));
        }
        foreach ((double p, double w) in items.Where(item => item.Profit > 0)
            .OrderByDescending(item => item.Profit / Math.Abs(item.Weight)))
        {
            double taken = w == 0 ? 1 : Math.Clamp(capacity / w, 0, 1);
            (profit, capacity) = (profit + taken * p, capacity - taken * w);
        }
        return profit;
    }
}
