using BinaryIlp.Algebra;

namespace BinaryIlp.Experts.Learning;

/// <summary>
/// AdaHedge (de Rooij, van Erven, Grünwald and Koolen, 2014): exponential weights at the rate ln K / Δ, where Δ sums
/// how far each round's mean loss exceeded the rise of the soft minimum. Its regret is at most 2Δ, which is at most
/// √(ln K · Σ s²) + (4/3·ln K + 2)·max s, s being a round's range of losses. It needs neither in advance.
/// </summary>
internal sealed class AdaHedge : ILearner
{
    /// <summary>The share of a warm start's weight that is spread evenly, so that no expert is out of reach.</summary>
    private const double EvenShare = 0.02;

    private readonly ExponentialWeights experts;
    private readonly double logCount;
    private double gap;
    private double softMinimum;

    public AdaHedge(int count)
    {
        experts = new(count);
        logCount = PortableMath.Log(Math.Max(2, count));
        softMinimum = experts.Weigh(Rate);
    }

    /// <summary>Starts as if earlier rounds had led to these weights, whose sum must be positive, and to this rate.</summary>
    public AdaHedge(double[] start, double rate) : this(start.Length)
    {
        gap = logCount / rate;
        double floor = EvenShare * start.Sum() / start.Length;
        experts.Add(Array.ConvertAll(start, weight => -PortableMath.Log(weight + floor) / rate));
        softMinimum = experts.Weigh(Rate);
    }

    public ReadOnlySpan<double> Weights => experts.Weights;

    private double Rate => gap > 0 ? Math.Min(ExponentialWeights.Huge, logCount / gap) : ExponentialWeights.Huge;

    public void Learn(ReadOnlySpan<double> losses)
    {
        double mean = experts.Add(losses);
        gap += Math.Max(0, mean - (experts.Weigh(Rate) - softMinimum));
        softMinimum = experts.Weigh(Rate);
    }
}
