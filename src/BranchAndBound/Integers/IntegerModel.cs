using System.Numerics;

namespace BinaryIlp.BranchAndBound.Integers;

/// <summary>The model over the integers that its bits stand for, and the way between the two.</summary>
/// <param name="Rows">Both halves of each equation are listed.</param>
/// <param name="Definitions">The equations between each number and the bits of its choice. A relaxation needs them.</param>
/// <param name="CostRow">The objective variable is at least the cost of the others.</param>
/// <param name="Objective">The variable that is minimised: the problem's cost is Offset + Unit times it.</param>
/// <param name="IntegerShare">The share of the problem's rows, or of its terms if that is less, that speak of integers.</param>
internal sealed record IntegerModel(
    List<IntegerVariable> Variables, List<IntegerRow> Rows, List<IntegerRow> Definitions, IntegerRow CostRow, int Objective,
    BigInteger Offset, long Unit, List<(int Variable, DraftRow Equation)> Eliminated, double IntegerShare)
{
    public long Size { get; } = 1000 + Rows.Sum(row => (long)row.Length) + (4L * Variables.Count);

    /// <summary>The variables' values under an assignment of the bits.</summary>
    public long[] ValuesOf(bool[] bits)
    {
        var values = new long[Variables.Count];
        for (int j = 0; j < values.Length; j++)
        {
            // Wrapping is harmless: only a variable that was substituted can pass a long, and sums of it are right modulo 2⁶⁴.
            IntegerVariable variable = Variables[j];
            int[] parts = variable.Parts;
            for (int k = 0; k < parts.Length; k++)
                values[j] += variable.Weights[k] * (!variable.IsOfBits ? values[parts[k]] : bits[parts[k]] ? 1 : 0);
        }
        return values;
    }

    public bool[] BitsOf(long[] solution, int bitCount)
    {
        Int128[] values = Array.ConvertAll(solution, value => (Int128)value);
        for (int k = Eliminated.Count - 1; k >= 0; k--)
        {
            (int variable, DraftRow equation) = Eliminated[k];
            Int128 rest = equation.Side;
            foreach ((int other, long coefficient) in equation.Terms)
                rest = checked(rest - (other == variable ? 0 : coefficient * values[other]));
            values[variable] = rest * equation.CoefficientOf(variable);
        }
        var bits = new bool[bitCount];
        for (int j = 0; j < Variables.Count && Variables[j].IsOfBits; j++)
        {
            long rest = checked((long)values[j]);
            for (int k = Variables[j].Parts.Length - 1; k >= 0; k--)
                rest -= (bits[Variables[j].Parts[k]] = rest >= Variables[j].Weights[k]) ? Variables[j].Weights[k] : 0;
        }
        return bits;
    }
}
