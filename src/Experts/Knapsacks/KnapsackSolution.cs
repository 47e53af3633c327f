namespace BinaryIlp.Experts.Knapsacks;

// The continuous knapsack: maximise p·x subject to w·x ≤ capacity and 0 ≤ x ≤ 1, with p and w of either sign.
//
// Start from the lightest point: x = 1 where w < 0, or where w = 0 < p. An item whose p and w have the same sign offers
// a *move* to its other end, which gains |p| and weighs |w|; no other item is worth changing. Making the moves in falling
// order of p/w traces the best profit for every weight. So one critical ratio describes a solution, and the same curve
// also gives the least weight that earns a wanted profit.

/// <summary>What a knapsack's amount measures: a capacity to fill, or a profit to earn.</summary>
internal enum KnapsackGoal
{
    Capacity,
    Profit,
}

internal readonly record struct Move(float Ratio, float Weight, float Profit)
{
    public static bool Exists(float profit, float weight) => weight > 0 ? profit > 0 : weight < 0 && profit < 0;

    public static bool StartsTaken(float profit, float weight) => weight < 0 || (weight == 0 && profit > 0);

    public static Move Of(float profit, float weight) => new(profit / weight, Math.Abs(weight), Math.Abs(profit));

    public float Size(KnapsackGoal goal) => goal == KnapsackGoal.Capacity ? Weight : Profit;
}

internal readonly record struct Load(double Weight, double Profit)
{
    public double Size(KnapsackGoal goal) => goal == KnapsackGoal.Capacity ? Weight : Profit;

    public Load Plus(double weight, double profit) => new(Weight + weight, Profit + profit);

    public Load Plus(Load other) => Plus(other.Weight, other.Profit);
}

/// <summary>
/// Moves above <paramref name="Ratio"/> are made, and those tied with it are each made to the extent
/// <paramref name="Share"/>. The ratio is 0 if all moves together fall short of the amount, and infinite if the lightest
/// point reaches it. If that point is over the capacity, the knapsack is infeasible, as <paramref name="Load"/> shows.
/// </summary>
internal readonly record struct KnapsackSolution(float Ratio, double Share, Load Load)
{
    public double Value(float profit, float weight)
    {
        if (!Move.Exists(profit, weight))
            return Move.StartsTaken(profit, weight) ? 1 : 0;
        float ratio = profit / weight;
        double moved = ratio > Ratio ? 1 : ratio == Ratio ? Share : 0;
        return weight > 0 ? moved : 1 - moved;
    }
}
