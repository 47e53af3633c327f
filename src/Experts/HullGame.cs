using System.Numerics;
using BinaryIlp.Experts.Learning;

namespace BinaryIlp.Experts;

/// <summary>
/// Lagrangian decomposition by experts, for one block. The block has its own copy z of some literals, and there is an expert
/// for each link z ≤ x to the shared point. The experts' weights w are costs, and the block answers with its cheapest whole
/// solution. Either the answers' mean keeps all links, so x is a mixture of solutions, or at some weights min w·z exceeds w·x.
/// A loss is in [−1, 1] whatever the block's coefficients, so an error of ε takes O(log(links) / ε²) rounds.
/// </summary>
internal static class HullGame
{
    private const int MostRounds = 400;
    private const double Tolerance = 0.003;

    /// <summary>What the largest cost may be rounded to. Small costs keep the block's exact solution cheap.</summary>
    private static readonly int[] Scales = [1, 2, 3, 4, 5, 6, 8, 12, 20];

    /// <summary>Small whole costs under which every solution costs more than the point, or null if none were found.</summary>
    /// <param name="solutions">At least one, with a bit for each literal that it makes true.</param>
    public static int[]? Play(ReadOnlySpan<uint> solutions, double[] point, Action<long> spend)
    {
        var learner = new AdaHedge(point.Length);
        double[] losses = new double[point.Length], totalLoss = new double[point.Length], meanWeights = new double[point.Length];
        for (int round = 1; round <= MostRounds; round++)
        {
            uint answer = Cheapest(solutions, learner.Weights, spend).Solution;
            double worstLink = 0;
            for (int e = 0; e < losses.Length; e++)
            {
                totalLoss[e] += losses[e] = point[e] - ((answer >> e) & 1);
                worstLink = Math.Max(worstLink, -totalLoss[e] / round);
                meanWeights[e] += round * learner.Weights[e];
            }
            if (worstLink <= Tolerance)
                return null;
            learner.Learn(losses);
            spend(60 + (12L * losses.Length));
            if (round is 50 or 150 or MostRounds && Round(meanWeights, solutions, point, spend) is var (costs, margin)
                && margin > (round == MostRounds ? Tolerance : 0.5 * worstLink))
            {
                return costs;
            }
        }
        return null;
    }

    /// <summary>The best rounding of the weights, and by how much it shows the point too cheap, for each unit of cost.</summary>
    private static (int[]? Costs, double Margin) Round(
        double[] weights, ReadOnlySpan<uint> solutions, double[] point, Action<long> spend)
    {
        (int[]? Costs, double Margin) best = (null, 0);
        double largest = weights.Max();
        foreach (int scale in Scales)
        {
            double[] costs = Array.ConvertAll(weights, weight => Math.Round(scale * weight / largest));
            double ofPoint = costs.Zip(point, (cost, x) => cost * x).Sum();
            double margin = (Cheapest(solutions, costs, spend).Cost - ofPoint) / costs.Sum();
            if (margin > 1.05 * best.Margin)
                best = (Array.ConvertAll(costs, cost => (int)cost), margin);
        }
        return best;
    }

    private static (uint Solution, double Cost) Cheapest(
        ReadOnlySpan<uint> solutions, ReadOnlySpan<double> costs, Action<long> spend)
    {
        (uint Solution, double Cost) best = (0, double.PositiveInfinity);
        foreach (uint solution in solutions)
        {
            double cost = 0;
            for (uint rest = solution; rest != 0; rest &= rest - 1)
                cost += costs[BitOperations.TrailingZeroCount(rest)];
            best = cost < best.Cost ? (solution, cost) : best;
        }
        spend(solutions.Length * (2L + (costs.Length / 2)));
        return best;
    }
}
