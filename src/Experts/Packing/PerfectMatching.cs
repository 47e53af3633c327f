using BinaryIlp.Algebra;

namespace BinaryIlp.Experts.Packing;

/// <summary>
/// Young's randomised fractional perfect matching. N·n times, with N = 4 ln n / ε², a random left vertex sends one unit to
/// its least loaded neighbour; the units are then divided by N. If a perfect matching exists, that neighbour is no more
/// loaded than the vertex's partner, so Σ (1 + ε)^load grows no faster than if units fell on the right side at random.
/// By Chernoff's bound, for ε ≤ 1/2 and with probability at least 1 − 3/n³, every left vertex sends within 2ε of 1 and no
/// right vertex receives more than 1 + 2ε.
/// </summary>
internal static class PerfectMatching
{
    /// <summary>
    /// A value for each entry of <paramref name="neighbours"/>, whose lines are the left vertices. None may be empty.
    /// </summary>
    public static double[] Find(SparseMatrix<float> neighbours, double epsilon, SplitMix random, Effort effort)
    {
        int n = neighbours.Count;
        double rounds = Math.Ceiling(4 * PortableMath.Log(Math.Max(2, n)) / (epsilon * epsilon));
        var loads = new long[neighbours.Width];
        var units = new double[neighbours.Entries];
        for (long unit = 0; unit < rounds * n; unit++)
        {
            int left = random.Below(n), lightest = neighbours.Starts[left];
            for (int k = lightest + 1; k < neighbours.Starts[left + 1]; k++)
            {
                if (loads[neighbours.Indices[k]] < loads[neighbours.Indices[lightest]])
                    lightest = k;
            }
            loads[neighbours.Indices[lightest]]++;
            units[lightest]++;
            effort.Charge(neighbours.Length(left));
        }
        return Array.ConvertAll(units, count => count / rounds);
    }
}
