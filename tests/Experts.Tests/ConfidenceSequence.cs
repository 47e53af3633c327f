using MathNet.Numerics;

namespace BinaryIlp.Experts.Tests;

/// <summary>
/// The confidence sequence method (Ding, Gandy and Hahn): draw trials until (n + 1) times the binomial probability of the
/// successes seen falls below the false-alarm rate. The side of p on which they then lie is wrong at most that often.
/// </summary>
internal static class ConfidenceSequence
{
    private const double FalseAlarmRate = 1e-6;

    public static bool SucceedsMoreOftenThan(double p, Func<int, bool> trial)
    {
        for (int n = 1, successes = 0; n <= 1_000_000; n++)
        {
            successes += trial(n) ? 1 : 0;
            double log = Math.Log(n + 1) + SpecialFunctions.BinomialLn(n, successes) + successes * Math.Log(p)
                + (n - successes) * Math.Log(1 - p);
            if (log < Math.Log(FalseAlarmRate))
                return successes > p * n;
        }
        throw new InvalidOperationException($"The rate of success cannot be told from {p}.");
    }
}

public class ConfidenceSequenceTests
{
    [Theory]
    [InlineData(0.85, false)]
    [InlineData(0.95, true)]
    public void It_tells_a_coin_from_the_claimed_rate(double rate, bool expected)
    {
        var random = new Random(1);
        Assert.Equal(expected, ConfidenceSequence.SucceedsMoreOftenThan(0.9, _ => random.NextDouble() < rate));
    }
}
