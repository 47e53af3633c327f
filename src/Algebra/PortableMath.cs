using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BinaryIlp.Algebra;

/// <summary>
/// Exponential and logarithm from IEEE additions, products and quotients alone, so that every machine gets the same bits.
/// Both split off a power of two and sum a series on the small remainder.
/// </summary>
internal static class PortableMath
{
    private const double Ln2 = 0.6931471805599453;

    /// <summary>Adding this rounds a double to an integer, which then stands in the low bits.</summary>
    private const double Rounder = 6755399441055744.0;

    /// <summary>Relative error under 1e-11. Arguments are clamped to ±700.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Exp(Vector256<double> x)
    {
        x = Vector256.MinNative(Vector256.MaxNative(x, Vector256.Create(-700.0)), Vector256.Create(700.0));
        Vector256<double> shifted = x * (1 / Ln2) + Vector256.Create(Rounder);
        Vector256<double> r = x - (shifted - Vector256.Create(Rounder)) * Ln2;
        Vector256<double> sum = r * (1.0 / 362880) + Vector256.Create(1.0 / 40320);
        sum = sum * r + Vector256.Create(1.0 / 5040);
        sum = sum * r + Vector256.Create(1.0 / 720);
        sum = sum * r + Vector256.Create(1.0 / 120);
        sum = sum * r + Vector256.Create(1.0 / 24);
        sum = sum * r + Vector256.Create(1.0 / 6);
        sum = sum * r + Vector256.Create(0.5);
        sum = sum * r + Vector256<double>.One;
        sum = sum * r + Vector256<double>.One;
        return (sum.AsInt64() + (shifted.AsInt64() << 52)).AsDouble();
    }

    public static double Exp(double x) => Exp(Vector256.Create(x)).ToScalar();

    /// <summary>The natural logarithm of a positive finite number.</summary>
    public static double Log(double x)
    {
        int exponent = Math.ILogB(x);
        double mantissa = Math.ScaleB(x, -exponent);
        if (mantissa > 1.4142135623730951)
            (mantissa, exponent) = (mantissa / 2, exponent + 1);
        double z = (mantissa - 1) / (mantissa + 1), sum = 0;
        for (int power = 19; power > 0; power -= 2)
            sum = sum * (z * z) + 1.0 / power;
        return exponent * Ln2 + 2 * z * sum;
    }
}
