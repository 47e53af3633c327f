using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using BinaryIlp.Algebra;

namespace BinaryIlp.Experts.Learning;

/// <summary>The experts' total losses L, and weights in proportion to exp(−rate·L).</summary>
internal sealed class ExponentialWeights
{
    private const int Lanes = 4;

    /// <summary>Stands for an infinite rate, and for the loss of the experts that only fill the last register.</summary>
    public const double Huge = 1e100;

    /// <summary>Weights stay above e^this, clear of subnormal numbers, which are slow.</summary>
    private const double LeastExponent = -50;

    private readonly int count;
    private readonly double[] totals;
    private readonly double[] weights;
    private double least;

    public ExponentialWeights(int count)
    {
        this.count = count;
        totals = new double[(count + Lanes - 1) & -Lanes];
        totals.AsSpan(count).Fill(Huge);
        weights = new double[totals.Length];
    }

    public ReadOnlySpan<double> Weights => weights.AsSpan(0, count);

    /// <summary>Adds a round's losses, and returns their mean under the present weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Add(ReadOnlySpan<double> losses)
    {
        double mean = 0, best = Huge;
        for (int i = 0; i < count; i++)
        {
            mean += weights[i] * losses[i];
            double total = totals[i] += losses[i];
            best = total < best ? total : best;
        }
        least = best;
        return mean;
    }

    /// <summary>Sets the weights for a rate, and returns the soft minimum −ln(mean of exp(−rate·L)) / rate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Weigh(double rate)
    {
        Span<Vector256<double>> from = MemoryMarshal.Cast<double, Vector256<double>>(totals.AsSpan());
        Span<Vector256<double>> to = MemoryMarshal.Cast<double, Vector256<double>>(weights.AsSpan());
        Vector256<double> lanes = default, floor = Vector256.Create(LeastExponent);
        for (int i = 0; i < from.Length; i++)
            lanes += to[i] = PortableMath.Exp(Vector256.MaxNative(floor, (Vector256.Create(least) - from[i]) * rate));
        double sum = Dense.Total(lanes), scale = 1 / sum;
        for (int i = 0; i < to.Length; i++)
            to[i] *= scale;
        return count == 0 ? 0 : least - PortableMath.Log(sum / count) / rate;
    }
}
