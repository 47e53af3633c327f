using BinaryIlp.Algebra;

namespace BinaryIlp.BranchAndBound.Covers;

/// <summary>
/// The cheapest cover that the heuristics have found, judged in floats. A tie replaces it, so that they move across plateaus.
/// </summary>
internal sealed class BestCover(LinearProgram<float> program, double unit, Effort effort)
{
    public int[]? Columns { get; private set; }

    /// <summary>With the program's offset.</summary>
    public double Cost { get; private set; } = double.PositiveInfinity;

    /// <summary>The most that a better cover can cost.</summary>
    public double Target => Cost - Math.Max(0.99 * unit, 1e-9 * Math.Abs(Cost));

    public int Improvements { get; private set; }

    public void Offer(IEnumerable<int> cover)
    {
        int[] columns = Covering.WithoutRedundant(program, cover, effort);
        double cost = program.Offset + columns.Sum(column => (double)program.Costs[column]);
        if (cost > Cost + 0.25 * unit)
            return;
        Improvements += cost < Cost - 0.25 * unit ? 1 : 0;
        (Columns, Cost) = (columns, cost);
    }
}
