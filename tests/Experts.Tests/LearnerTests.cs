using BinaryIlp.Experts.Learning;

namespace BinaryIlp.Experts.Tests;

public class LearnerTests
{
    [Fact]
    public void AdaHedge_keeps_within_its_published_regret() => Seeded.ForAll(200, random =>
    {
        int count = random.Next(2, 40);
        double log = Math.Log(count), squares = 0, widest = 0;
        Play(random, new AdaHedge(count), count, 600, Math.Pow(10, random.Next(-6, 7)), (regret, range) =>
        {
            (squares, widest) = (squares + range * range, Math.Max(widest, range));
            Assert.True(regret <= Math.Sqrt(squares * log) + widest * (4 * log / 3 + 2));
        });
    });

    [Fact]
    public void Multiplicative_weights_keeps_within_its_regret() => Seeded.ForAll(100, random =>
    {
        int count = random.Next(2, 40);
        Play(random, new MultiplicativeWeights(count, 600, 3), count, 600, 3, (regret, _) =>
            Assert.True(regret <= 3 * Math.Sqrt(600 * Math.Log(count) / 2)));
    });

    [Fact]
    public void A_warm_start_begins_near_the_weights_given()
    {
        double[] weights = new AdaHedge([6, 3, 1, 0, 0], rate: 0.1).Weights.ToArray();
        Assert.All(weights.Zip([0.6, 0.3, 0.1, 0, 0]), pair => Assert.Equal(pair.Second, pair.First, 0.01));
        Assert.All(weights, weight => Assert.True(weight > 0.001));
    }

    /// <summary>
    /// The adversary punishes the favourites, or plays noise with one slightly better expert, or changes its mind.
    /// </summary>
    private static void Play(Random random, ILearner learner, int count, int rounds, double scale, Action<double, double> check)
    {
        int kind = random.Next(3);
        double[] totals = new double[count];
        double own = 0;
        for (int round = 0; round < rounds; round++)
        {
            double[] weights = learner.Weights.ToArray();
            Assert.Equal(1, weights.Sum(), 1e-9);
            int favourite = Array.IndexOf(weights, weights.Max());
            double[] losses = [.. weights.Select((weight, i) => scale * (-0.5 + kind switch
            {
                0 => i == favourite || weight > 1.01 / count ? 1 : 0,
                1 => random.NextDouble() * (i == 0 ? 0.6 : 1),
                _ => i == (round < rounds / 3 ? 0 : 1) ? 0 : 1,
            }))];
            own += weights.Zip(losses, (weight, loss) => weight * loss).Sum();
            totals = [.. totals.Zip(losses, (total, loss) => total + loss)];
            learner.Learn(losses);
            check(own - totals.Min(), losses.Max() - losses.Min());
        }
    }
}
