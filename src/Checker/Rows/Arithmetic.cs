using System.Numerics;

namespace BinaryIlp.Checker.Rows;

/// <summary>Makes rows exactly: in long, and after an overflow once more in Int128, and then in BigInteger.</summary>
internal sealed class Arithmetic(VariableNames names)
{
    // An overflow costs an exception, so the type that overflowed sits out this many turns.
    private const int Penalty = 32;

    private readonly ICalculator?[] calculators = new ICalculator?[3];
    private readonly int[] normalisePenalties = new int[3], evaluatePenalties = new int[3];

    /// <summary>The normal form of Σ terms ≥ degree. Terms may be negative and may share variables.</summary>
    public Row Normalise(List<Term> terms, Number degree) =>
        Widening(normalisePenalties, (terms, degree), static (c, row, count) => c.Normalise(row.terms, row.degree, count));

    public Row Evaluate(List<Step> steps) => Widening(evaluatePenalties, steps, static (c, all, count) => c.Evaluate(all, count));

    private Row Widening<TInput>(int[] penalties, TInput input, Func<ICalculator, TInput, int, Row> compute)
    {
        for (int width = 0; ; width++)
        {
            if (penalties[width] > 0)
            {
                penalties[width]--;
                continue;
            }
            try
            {
                return compute(calculators[width] ??= NewCalculator(width), input, names.Count);
            }
            catch (OverflowException) when (width < 2)
            {
                penalties[width] = Penalty;
            }
        }
    }

    private static ICalculator NewCalculator(int width) =>
        width == 0 ? new Calculator<long>() : width == 1 ? new Calculator<Int128>() : new Calculator<BigInteger>();
}
