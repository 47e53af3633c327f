using BinaryIlp.Algebra;

namespace BinaryIlp.Experts.Learning;

/// <summary>
/// The baseline: exponential weights at the fixed rate √(8 ln K / T) / range. Its regret after the T rounds that it
/// was tuned for is at most range·√(T ln K / 2), if no round's losses differ by more than the range.
/// </summary>
internal sealed class MultiplicativeWeights : ILearner
{
    private readonly ExponentialWeights experts;
    private readonly double rate;

    public MultiplicativeWeights(int count, long rounds, double range)
    {
        experts = new(count);
        rate = Math.Sqrt(8 * PortableMath.Log(Math.Max(2, count)) / rounds) / range;
        experts.Weigh(rate);
    }

    public ReadOnlySpan<double> Weights => experts.Weights;

    public void Learn(ReadOnlySpan<double> losses)
    {
        experts.Add(losses);
        experts.Weigh(rate);
    }
}
