using System.Runtime.CompilerServices;
using BinaryIlp.Algebra;

namespace BinaryIlp.Experts.Knapsacks;

/// <summary>
/// The continuous knapsack in expected linear time: quickselect on the ratios, steered by sums instead of ranks.
/// </summary>
internal static class Selection
{
    /// <summary>Makes the best of <paramref name="moves"/>, which it reorders, until the load reaches the amount.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static KnapsackSolution Solve(Span<Move> moves, Load load, KnapsackGoal goal, double amount)
    {
        if (load.Size(goal) >= amount)
            return new(float.PositiveInfinity, 0, load);

        // Sums in another order round differently, so moves that seemed to be enough may yet fall short.
        KnapsackSolution? enough = null;
        for (ulong round = 1; !moves.IsEmpty; round++)
        {
            float pivot = moves[(int)(SplitMix.Mix(round) % (ulong)moves.Length)].Ratio;
            int better = 0, worse = moves.Length;
            Load above = load, tied = default;
            for (int k = 0; k < worse;)
            {
                Move move = moves[k];
                if (move.Ratio > pivot)
                {
                    above = above.Plus(move.Weight, move.Profit);
                    moves[k++] = moves[better];
                    moves[better++] = move;
                }
                else if (move.Ratio < pivot)
                {
                    moves[k] = moves[--worse];
                    moves[worse] = move;
                }
                else
                {
                    tied = tied.Plus(move.Weight, move.Profit);
                    k++;
                }
            }
            double room = amount - above.Size(goal);
            if (room <= 0)
            {
                enough = new(pivot, 0, above);
                moves = moves[..better];
                continue;
            }
            double share = room / tied.Size(goal);
            if (share <= 1)
                return new(pivot, share, above.Plus(share * tied.Weight, share * tied.Profit));
            load = above.Plus(tied);
            moves = moves[worse..];
        }
        return enough ?? new(0, 1, load);
    }
}
