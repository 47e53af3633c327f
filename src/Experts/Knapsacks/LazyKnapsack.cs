using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using BinaryIlp.Algebra;

namespace BinaryIlp.Experts.Knapsacks;

/// <summary>
/// Continuous knapsacks over padded vectors that it only reads. It guesses a bracket for the critical ratio, sums the
/// moves above it, copies those inside, and selects among the copies. The sums show whether the guess was right, so a
/// wrong one costs only time. Guesses come from the last answer, then from a weighted sample; the last resort is everything.
/// </summary>
internal sealed class LazyKnapsack(float[] profits, float[] weights, Effort effort)
{
    private const int BlockItems = 1 << 15;
    private const int SampleSize = 1 << 12;
    private const double Confidence = 7;

    private readonly Block[] blocks =
        [.. Enumerable.Range(0, (weights.Length + BlockItems - 1) / BlockItems).Select(_ => new Block())];
    private readonly List<Move> inside = [];
    private (float Low, float High)? gathered;
    private Load above;
    private float lastRatio;
    private float spread = 0.1f;
    private long samples;

    /// <summary>How often a sample's bracket missed.</summary>
    public int SampleMisses { get; private set; }

    /// <summary>To be called after the profits or weights were written to.</summary>
    public void ItemsChanged() => gathered = null;

    public KnapsackSolution Solve(KnapsackGoal goal, double amount)
    {
        KnapsackSolution? found = gathered is null ? null : SelectInside(goal, amount);
        if (found is null && lastRatio > 0)
        {
            found = Try(lastRatio / (1 + spread), lastRatio * (1 + spread), goal, amount);
            spread = Math.Clamp(spread * (found is null ? 2 : 0.95f), 0.002f, 1);
            found ??= Try(lastRatio / (1 + 2 * spread), lastRatio * (1 + 2 * spread), goal, amount);
        }
        if (found is null && blocks.Length > 1)
        {
            (float low, float high) = Sample(goal, amount);
            found = Try(low, high, goal, amount);
            SampleMisses += found is null ? 1 : 0;
        }
        KnapsackSolution solution = found ?? Try(0, float.PositiveInfinity, goal, amount)!.Value;
        lastRatio = float.IsFinite(solution.Ratio) ? solution.Ratio : 0;
        return solution;
    }

    /// <summary>Lists a solution's nonzero values, in the items' order.</summary>
    public void List(KnapsackSolution solution, List<(int Item, float Value)> point)
    {
        effort.ForEachBlock(blocks.Length, weights.Length / 2, block => ListBlock(block, solution));
        point.Clear();
        foreach (Block block in blocks)
            point.AddRange(block.Taken);
    }

    private KnapsackSolution? Try(float low, float high, KnapsackGoal goal, double amount)
    {
        effort.ForEachBlock(blocks.Length, weights.Length / 2, block => GatherBlock(block, low, high));
        (gathered, above) = ((low, high), default);
        inside.Clear();
        foreach (Block block in blocks)
        {
            above = above.Plus(block.Above);
            inside.AddRange(block.Inside);
        }
        return SelectInside(goal, amount);
    }

    private KnapsackSolution? SelectInside(KnapsackGoal goal, double amount)
    {
        (float low, float high) = gathered!.Value;
        if (above.Size(goal) >= amount && float.IsFinite(high))
            return null;
        effort.Charge(8L * inside.Count);
        KnapsackSolution solution = Selection.Solve(CollectionsMarshal.AsSpan(inside), above, goal, amount);
        return solution.Ratio < low ? null : solution;
    }

    private (float Low, float High) Sample(KnapsackGoal goal, double amount)
    {
        var totals = new (double Start, double Moves)[blocks.Length];
        effort.ForEachBlock(blocks.Length, weights.Length, block => totals[block] = TotalBlock(block, goal));
        double room = amount - totals.Sum(t => t.Start), spacing = totals.Sum(t => t.Moves) / SampleSize;
        if (spacing == 0)
            return (0, float.PositiveInfinity);
        var parts = new WeightedSample[blocks.Length];
        long seed = ++samples << 32;
        effort.ForEachBlock(blocks.Length, weights.Length, block =>
            parts[block] = SampleBlock(block, new(goal, spacing, new(seed + block))));
        foreach (WeightedSample part in parts.AsSpan(1))
            parts[0].Absorb(part);
        return parts[0].Bracket(room, Confidence);
    }

    private int End(int block) => Math.Min(weights.Length, (block + 1) * BlockItems);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Start, double Moves) TotalBlock(int block, KnapsackGoal goal)
    {
        double start = 0, moves = 0;
        float[] sizes = goal == KnapsackGoal.Capacity ? weights : profits;
        for (int j = block * BlockItems, end = End(block); j < end; j++)
        {
            if (Move.StartsTaken(profits[j], weights[j]))
                start += sizes[j];
            if (Move.Exists(profits[j], weights[j]))
                moves += Math.Abs(sizes[j]);
        }
        return (start, moves);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private WeightedSample SampleBlock(int block, WeightedSample sample)
    {
        for (int j = block * BlockItems, end = End(block); j < end; j++)
        {
            if (Move.Exists(profits[j], weights[j]))
                sample.Offer(Move.Of(profits[j], weights[j]));
        }
        return sample;
    }

    /// <summary>
    /// A bit for each of eight items that may be nonzero when the critical ratio is at least <paramref name="low"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Candidates(int first, float low)
    {
        Vector256<float> weight = weights.At(first);
        return (Vector256.GreaterThanOrEqual(profits.At(first) / weight, Vector256.Create(low))
            | Vector256.LessThan(weight, Vector256<float>.Zero)).ExtractMostSignificantBits();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GatherBlock(int block, float low, float high)
    {
        List<Move> moves = blocks[block].Inside;
        moves.Clear();
        Load sum = default;
        for (int first = block * BlockItems, end = End(block); first < end; first += Dense.Lanes)
        {
            for (uint mask = Candidates(first, low); mask != 0; mask &= mask - 1)
            {
                int j = first + BitOperations.TrailingZeroCount(mask);
                float profit = profits[j], weight = weights[j];
                if (Move.StartsTaken(profit, weight))
                    sum = sum.Plus(weight, profit);
                if (!Move.Exists(profit, weight))
                    continue;
                var move = Move.Of(profit, weight);
                if (move.Ratio > high)
                    sum = sum.Plus(move.Weight, move.Profit);
                else if (move.Ratio >= low)
                    moves.Add(move);
            }
        }
        blocks[block].Above = sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListBlock(int block, KnapsackSolution solution)
    {
        List<(int, float)> taken = blocks[block].Taken;
        taken.Clear();
        for (int first = block * BlockItems, end = End(block); first < end; first += Dense.Lanes)
        {
            for (uint mask = Candidates(first, solution.Ratio); mask != 0; mask &= mask - 1)
            {
                int j = first + BitOperations.TrailingZeroCount(mask);
                if (solution.Value(profits[j], weights[j]) is > 0 and var value)
                    taken.Add((j, (float)value));
            }
        }
    }

    /// <summary>What one block of items contributes. Blocks are combined in order, whichever thread read them.</summary>
    private sealed class Block
    {
        public Load Above { get; set; }

        public List<Move> Inside { get; } = [];

        public List<(int Item, float Value)> Taken { get; } = [];
    }
}
