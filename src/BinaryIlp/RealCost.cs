using System.Globalization;
using System.Numerics;

namespace BinaryIlp;

/// <summary>
/// A sum with weights that are doubles, such as block frequencies, for use as an objective. Each weight is rounded to the
/// nearest multiple of <see cref="Unit"/>, and the model sees those multiples.
/// </summary>
public sealed class RealCost
{
    private const int LeastExponent = -1074, ExactBits = 53;

    private RealCost(LinearExpression scaled, double unit, double maxError) =>
        (Scaled, Unit, MaxError) = (scaled, unit, maxError);

    /// <summary>The sum in whole units, which is what <see cref="Result.Objective"/> and the price of a soft row count.</summary>
    public LinearExpression Scaled { get; }

    /// <summary>A power of two: the smallest under which the largest weight needs no more bits than were asked for.</summary>
    public double Unit { get; }

    /// <summary>
    /// In no solution is <see cref="ValueOf"/> further than this from the exact sum of the weights as they were given. So an
    /// optimal solution is within twice this of the best by those weights.
    /// </summary>
    public double MaxError { get; }

    /// <summary>The sum in whole units.</summary>
    public static implicit operator LinearExpression(RealCost cost) =>
        (cost ?? throw new ArgumentNullException(nameof(cost))).Scaled;

    /// <summary>The sum of a weight times a term for each item.</summary>
    /// <param name="items">What to sum over.</param>
    /// <param name="weight">A finite number for each item.</param>
    /// <param name="term">A variable or an expression for each item.</param>
    /// <param name="bits">The precision of the largest weight, from 1 to 53. Fewer bits solve faster.</param>
    public static RealCost Sum<T>(IEnumerable<T> items, Func<T, double> weight, Func<T, LinearExpression> term, int bits = 30)
    {
        ArgumentNullException.ThrowIfNull(items);
        ArgumentNullException.ThrowIfNull(weight);
        ArgumentNullException.ThrowIfNull(term);
        ArgumentOutOfRangeException.ThrowIfLessThan(bits, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(bits, ExactBits);
        (double Weight, LinearExpression Term)[] terms = [.. items.Select(item => (weight(item), term(item)))];
        if (Array.FindIndex(terms, pair => !double.IsFinite(pair.Weight)) is >= 0 and var bad)
            throw new ArgumentException($"The weight of {terms[bad].Term}, item {bad}, is not a finite number.", nameof(weight));

        double largest = terms.Select(pair => Math.Abs(pair.Weight)).DefaultIfEmpty().Max();
        int exponent = largest == 0 ? 0 : Math.Max(LeastExponent, Math.ILogB(largest) + 1 - bits);
        LinearExpression scaled = default;
        BigInteger error = 0, size = 0; // The error is counted in the smallest double, of which every double is a multiple.
        foreach ((double given, LinearExpression factor) in terms)
        {
            var units = new BigInteger(Math.Round(Math.ScaleB(given, -exponent)));
            (BigInteger least, BigInteger most) = factor.Owner?.Integers.RangeOf(factor) ?? (factor.Constant, factor.Constant);
            BigInteger reach = BigInteger.Max(-least, most);
            scaled += units * factor;
            size += BigInteger.Abs(units) * reach;
            error += BigInteger.Abs(InLeastUnits(given) - (units << (exponent - LeastExponent))) * reach;
        }
        if (size.GetBitLength() > ExactBits) // Then the value itself is rounded.
            error += BigInteger.One << ((int)size.GetBitLength() - ExactBits + exponent - LeastExponent);
        int dropped = (int)Math.Max(0, error.GetBitLength() - ExactBits);
        double roundedUp = Math.ScaleB((double)-(-error >> dropped), dropped + LeastExponent);
        return new(scaled, Math.ScaleB(1, exponent), roundedUp);
    }

    /// <summary>The sum in a solution, in the units of the weights.</summary>
    public double ValueOf(Solution solution)
    {
        ArgumentNullException.ThrowIfNull(solution);
        return Unscale(solution.ValueOf(Scaled));
    }

    /// <summary>A number of whole units, such as <see cref="Result.Bound"/>, in the units of the weights.</summary>
    public double Unscale(BigInteger units) => (double)units * Unit;

    /// <summary>The unit times the scaled sum.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Unit} * ({Scaled})");

    private static BigInteger InLeastUnits(double value)
    {
        int exponent = value == 0 ? 0 : Math.Max(LeastExponent, Math.ILogB(value) + 1 - ExactBits);
        return new BigInteger(Math.ScaleB(value, -exponent)) << (exponent - LeastExponent);
    }
}
