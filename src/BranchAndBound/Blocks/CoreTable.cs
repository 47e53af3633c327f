using System.Numerics;
using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.Experts;

namespace BinaryIlp.BranchAndBound.Blocks;

/// <summary>
/// Every assignment of a block's core, with the rows that it breaks while the other variables stay at their rounded values.
/// The experts play against this table. What comes of it is only advice for the <see cref="BlockSolver{T}"/>.
/// </summary>
internal sealed class CoreTable<T>
    where T : struct, IExact<T>
{
    private readonly Block<T> block;
    private readonly double[] point;
    private readonly Action<long> spend;
    private readonly uint[] brokenRows;

    // The core's literals that some row wants. Only those are worth a cost.
    private readonly List<(int Literal, int Place)> links = [];

    public CoreTable(Block<T> block, double[] point, Action<long> spend)
    {
        (this.block, this.point, this.spend, brokenRows) = (block, point, spend, new uint[1 << block.Core.Count]);
        T[] surplus = new T[brokenRows.Length], gain = new T[block.Core.Count];
        for (int i = 0; i < block.Rows.Count; i++)
        {
            Row<T> row = block.Rows[i];
            Array.Clear(gain);
            surplus[0] = -row.Degree;
            for (int k = 0; k < row.Length; k++)
            {
                int literal = row.Literals[k], place = block.Core.IndexOf(Lit.Variable(literal));
                if (Lit.IsNegated(literal) == (place >= 0 || point[Lit.Variable(literal)] < 0.5))
                    surplus[0] += row.Coefficients[k];
                if (place < 0)
                    continue;
                gain[place] = Lit.IsNegated(literal) ? -row.Coefficients[k] : row.Coefficients[k];
                if (!links.Contains((literal, place)))
                    links.Add((literal, place));
            }
            for (int values = 0; values < surplus.Length; values++)
            {
                if (values > 0)
                    surplus[values] = surplus[values & (values - 1)] + gain[BitOperations.TrailingZeroCount(values)];
                brokenRows[values] |= surplus[values] < 0 ? 1u << i : 0;
            }
            spend((2L * T.Effort * surplus.Length) + (6L * row.Length));
        }
    }

    /// <summary>Costs that show the point too cheap, and the rows that this takes. Null if there seem to be none.</summary>
    public (Dictionary<int, long> CostOfLiteral, List<Row<T>> Rows)? Price()
    {
        List<int> oneSided =
            [.. Enumerable.Range(0, links.Count).Where(e => !links.Contains((links[e].Literal ^ 1, links[e].Place)))];
        List<uint> solutions = [];
        for (int values = 0; values < brokenRows.Length; values++)
        {
            // A solution that can do without one of its literals is never the cheapest.
            if (brokenRows[values] == 0 && !CanSpare(values))
                solutions.Add(Literals(values));
        }
        spend(4L * brokenRows.Length);
        double[] shared = [.. links.Select(link => Math.Abs((link.Literal & 1) - point[Lit.Variable(link.Literal)]))];
        if ((solutions.Count == 0 ? new int[links.Count] : HullGame.Play([.. solutions], shared, spend)) is not { } costs)
            return null;

        // A variable pays on one side only.
        Dictionary<int, long> costOfLiteral = [];
        for (int e = 0; e < links.Count; e++)
        {
            int opposite = links.IndexOf((links[e].Literal ^ 1, links[e].Place));
            costOfLiteral[links[e].Literal] = Math.Max(0, costs[e] - (opposite < 0 ? 0 : costs[opposite]));
        }
        return (costOfLiteral, NeededRows(costs));

        bool CanSpare(int values) => oneSided.Exists(e => Holds(e, values) && brokenRows[values ^ (1 << links[e].Place)] == 0);
    }

    private bool Holds(int link, int values) => ((values >> links[link].Place) & 1) != (links[link].Literal & 1);

    private uint Literals(int values)
    {
        uint literals = 0;
        for (int e = 0; e < links.Count; e++)
            literals |= Holds(e, values) ? 1u << e : 0;
        return literals;
    }

    /// <summary>Drops rows, the last first, while the rest still forbid all that is cheaper than the cheapest solution.</summary>
    private List<Row<T>> NeededRows(int[] costs)
    {
        int[] gain = new int[block.Core.Count], costOf = new int[brokenRows.Length];
        for (int e = 0; e < links.Count; e++)
            gain[links[e].Place] += Lit.IsNegated(links[e].Literal) ? -costs[e] : costs[e];
        int least = int.MaxValue;
        for (int values = 0; values < costOf.Length; values++)
        {
            costOf[values] = values == 0 ? 0 : costOf[values & (values - 1)] + gain[BitOperations.TrailingZeroCount(values)];
            least = brokenRows[values] == 0 ? Math.Min(least, costOf[values]) : least;
        }
        uint[] cheaper = [.. brokenRows.Where((_, values) => costOf[values] < least)];
        uint kept = (1u << block.Rows.Count) - 1;
        for (int i = block.Rows.Count - 1; i >= 0; i--)
        {
            uint others = kept & ~(1u << i);
            kept = Array.TrueForAll(cheaper, broken => (broken & others) != 0) ? others : kept;
        }
        spend((6L * costOf.Length) + ((long)block.Rows.Count * cheaper.Length));
        return [.. block.Rows.Where((_, i) => ((kept >> i) & 1) != 0)];
    }
}
