using BinaryIlp.Algebra;

namespace BinaryIlp.Experts.Knapsacks;

/// <summary>
/// A sample of moves, drawn in proportion to their size. Laid end to end, the light moves are hit by a Poisson process
/// with one hit every <c>spacing</c> on average, and each hit stands for that much. Heavier moves are set aside whole.
/// The hits on any fixed set of moves are then Poisson, which bounds the error of that set's estimated size.
/// </summary>
internal sealed class WeightedSample(KnapsackGoal goal, double spacing, SplitMix random)
{
    private readonly List<(float Ratio, double Size)> entries = [];
    private double untilHit = spacing * random.Exponential();

    public int Count => entries.Count;

    public void Offer(Move move)
    {
        float size = move.Size(goal);
        if (size > spacing)
        {
            entries.Add((move.Ratio, size));
            return;
        }
        for (untilHit -= size; untilHit < 0; untilHit += spacing * random.Exponential())
            entries.Add((move.Ratio, spacing));
    }

    public void Absorb(WeightedSample other) => entries.AddRange(other.entries);

    /// <summary>
    /// Ratios between which the best moves' sizes come to <paramref name="room"/>. Each end is wrong with probability
    /// at most e^−<paramref name="confidence"/>, by Bernstein's inequality.
    /// </summary>
    public (float Low, float High) Bracket(double room, double confidence)
    {
        double margin = Math.Sqrt(2 * confidence * spacing * Math.Max(0, room)) + confidence * spacing, sum = 0;
        entries.Sort((a, b) => b.CompareTo(a));
        float high = float.PositiveInfinity;
        foreach ((float ratio, double size) in entries)
        {
            if (sum < room - margin)
                high = ratio;
            sum += size;
            if (sum >= room + margin)
                return (ratio, high);
        }
        return (0, high);
    }
}
