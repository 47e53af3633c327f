using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BinaryIlp.Algebra;

/// <summary>
/// Dense vectors. Sums run in four logical lanes whatever the processor's width, so their rounding is the same everywhere.
/// </summary>
internal static class Dense
{
    public const int Lanes = 8;

    /// <summary>A zero vector of whole registers, with at least one spare element that must stay zero.</summary>
    public static float[] Padded(int count) => new float[(count + Lanes) & -Lanes];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> At(this float[] vector, int index) => Vector256.Create(vector, index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Total(Vector256<double> lanes) => (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]);

    /// <summary>The scalar product of two padded vectors, in double precision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(float[] left, float[] right)
    {
        Vector256<double> sum = default;
        for (int i = 0; i < left.Length; i += Lanes)
        {
            Vector256<float> a = left.At(i), b = right.At(i);
            sum += Vector256.WidenLower(a) * Vector256.WidenLower(b) + Vector256.WidenUpper(a) * Vector256.WidenUpper(b);
        }
        return Total(sum);
    }

    /// <summary>The chosen elements, as a padded vector.</summary>
    public static float[] Pick(float[] vector, int[] indices)
    {
        float[] picked = Padded(indices.Length);
        for (int k = 0; k < indices.Length; k++)
            picked[k] = vector[indices[k]];
        return picked;
    }

    /// <summary>The inverse of <see cref="Pick"/>: a padded vector that is zero elsewhere.</summary>
    public static float[] Spread(float[] picked, int[] indices, int count)
    {
        float[] vector = Padded(count);
        for (int k = 0; k < indices.Length; k++)
            vector[indices[k]] = picked[k];
        return vector;
    }
}
