using BinaryIlp.Algebra;
using BinaryIlp.BranchAndBound.Exact;

namespace BinaryIlp.BranchAndBound.Blocks;

/// <summary>A few rows, and the fractional variables in them that the experts put costs on.</summary>
internal sealed record Block<T>(List<Row<T>> Rows, List<int> Core)
    where T : struct, IExact<T>;

/// <summary>
/// Finds the blocks in which a point may be no mixture of whole solutions. A row with unequal coefficients is one by itself. A
/// row of ones is not, so groups are grown from the tight rows, each time by the row that adds fewest fractional variables.
/// </summary>
internal sealed class BlockFinder<T>
    where T : struct, IExact<T>
{
    public const int LargestCore = 12, MostRows = 24;
    private const double Fractional = 0.01, Tight = 0.05;

    private readonly IReadOnlyList<Row<T>> rows;
    private readonly double[] point;
    private readonly Action<long> spend;
    private readonly List<int>[] fractional;
    private readonly List<int>?[] tightRowsOf;
    private readonly List<int> tight = [];

    public BlockFinder(IReadOnlyList<Row<T>> rows, double[] point, Action<long> spend)
    {
        (this.rows, this.point, this.spend) = (rows, point, spend);
        (fractional, tightRowsOf) = (new List<int>[rows.Count], new List<int>[point.Length]);
        for (int i = 0; i < rows.Count; i++)
        {
            Row<T> row = rows[i];
            double surplus = -T.Ratio(row.Degree, ExactMath.Max<T>(row.Largest, 1));
            fractional[i] = [];
            for (int k = 0; k < row.Length; k++)
            {
                int v = Lit.Variable(row.Literals[k]);
                surplus += T.Ratio(row.Coefficients[k], row.Largest) * (Lit.IsNegated(row.Literals[k]) ? 1 - point[v] : point[v]);
                if (Doubt(v) > Fractional)
                    fractional[i].Add(v);
            }
            spend(20 + (4L * row.Length));
            if (surplus > Tight || fractional[i].Count is 0 or > LargestCore)
                continue;
            tight.Add(i);
            fractional[i].ForEach(v => (tightRowsOf[v] ??= []).Add(i));
        }
    }

    public IEnumerable<Block<T>> Knapsacks() =>
        from i in Enumerable.Range(0, rows.Count)
        where !rows[i].IsCardinality && fractional[i].Count > 0
        select new Block<T>([rows[i]], [.. fractional[i].OrderByDescending(Doubt).Take(LargestCore)]);

    /// <summary>Each tight row is in one group at least. Ties are broken at random, so another call gives other groups.</summary>
    public IEnumerable<Block<T>> Groups(SplitMix random)
    {
        var isGrouped = new bool[rows.Count];
        foreach (int seed in tight.OrderBy(_ => random.Fraction()))
        {
            if (isGrouped[seed])
                continue;
            (List<int> members, List<int> core) = Grow(seed, random);
            members.ForEach(i => isGrouped[i] = true);
            if (members.Count > 1)
                yield return new(members.ConvertAll(i => rows[i]), core);
        }
    }

    private double Doubt(int variable) => Math.Min(point[variable], 1 - point[variable]);

    private (List<int> Members, List<int> Core) Grow(int seed, SplitMix random)
    {
        List<int> members = [], core = [], neighbours = [];
        Dictionary<int, int> sharedWithCore = [];
        for (int next = seed; next >= 0 && members.Count < MostRows;)
        {
            members.Add(next);
            foreach (int v in fractional[next].FindAll(v => !core.Contains(v)))
            {
                core.Add(v);
                foreach (int i in tightRowsOf[v]!)
                {
                    if ((sharedWithCore[i] = sharedWithCore.GetValueOrDefault(i) + 1) == 1)
                        neighbours.Add(i);
                }
            }
            neighbours.Remove(next);
            spend(50 + (20L * neighbours.Count));
            (next, double best) = (-1, double.PositiveInfinity);
            foreach (int i in neighbours)
            {
                int added = fractional[i].Count - sharedWithCore[i];
                double rank = (added * (1 + random.Fraction()) / sharedWithCore[i]) + (0.01 * random.Fraction());
                if (core.Count + added <= LargestCore && rank < best)
                    (next, best) = (i, rank);
            }
        }
        return (members, core);
    }
}
