using BinaryIlp.Algebra;
using BinaryIlp.Experts;

namespace BinaryIlp.BranchAndBound.Covers;

/// <summary>
/// Improves a cover without end. Two searches take turns by work, and the one that last found a better cover gets more:
/// dives, which start afresh or from part of the best cover, and row weighting on the columns of least reduced cost.
/// </summary>
internal sealed class CoverSearch(LinearProgram<float> program, BestCover best, SplitMix random, Effort effort)
{
    private const long SliceWork = 1 << 21;

    /// <summary>The columns for each row that row weighting may use, in turn. A weak relaxation calls for many.</summary>
    private static ReadOnlySpan<int> CoreSizes => [16, 48, 6, 24];

    public CoverDive Dive { get; } = new(program, best, random, effort);

    /// <summary>Needs a first cover, and the root's relaxation with its reduced costs and bound.</summary>
    public IEnumerable<Pause> Improve(PricingMethod root, float[] reducedCosts, double bound)
    {
        IEnumerator<Pause>[] searches = [Weighting(reducedCosts, bound).GetEnumerator(), Dives(root).GetEnumerator()];
        var spent = new long[2];
        int leader = 0;
        while (true)
        {
            (int turn, long start, int before) = (spent[0] <= spent[1] ? 0 : 1, effort.Work, best.Improvements);
            searches[turn].MoveNext();
            spent[turn] += (effort.Work - start + 1) * (turn == leader ? 2 : 3);
            leader = best.Improvements > before ? turn : leader;
            yield return default;
        }
    }

    private IEnumerable<Pause> Dives(PricingMethod root)
    {
        float[] point = root.Point();
        SparseMatrix<float> coreRows = root.Core.Columns.Transpose(effort);
        for (List<int> ones = []; ; ones = OutsideRegion(root.Core.Columns, coreRows))
        {
            foreach (Pause pause in Dive.From(ones, point, root.Multipliers))
                yield return pause;
            yield return default;
        }
    }

    /// <summary>
    /// Starts again from the best cover, on another core, when it has long found nothing or a dive has overtaken it.
    /// </summary>
    private IEnumerable<Pause> Weighting(float[] reducedCosts, double bound)
    {
        int[] order = ByReducedCost(reducedCosts);
        for (int start = 0; ; start++)
        {
            int[] core = Promising(order, reducedCosts, best.Target - bound, CoreSizes[start % CoreSizes.Length]);
            var weighting = new RowWeighting(program, core, best, random, effort);
            long patience = (20 + program.RowCount / 16) * (1 + start / CoreSizes.Length);
            int known = best.Improvements;
            for (int idle = 0; idle < patience && known == best.Improvements && !weighting.IsWornOut; idle++)
            {
                weighting.Run(SliceWork);
                (idle, known) = (best.Improvements > known ? 0 : idle, best.Improvements);
                yield return default;
            }
        }
    }

    /// <summary>
    /// The best cover's columns, less those that cover a region grown from a random row along the core's columns.
    /// </summary>
    private List<int> OutsideRegion(SparseMatrix<float> coreColumns, SparseMatrix<float> coreRows)
    {
        int[] cover = best.Columns!;
        SparseMatrix<float> coverRows = program.Columns.Select(cover, effort).Transpose(effort);
        int wanted = (int)((0.25 + 0.5 * random.Fraction()) * Math.Min(cover.Length, 200)) + 1, freed = 0;
        bool[] reached = new bool[program.RowCount], isFreed = new bool[cover.Length];
        List<int> region = [];
        for (int tries = 0; freed < wanted && tries < 20 * program.RowCount; tries++)
        {
            bool jump = region.Count == 0 || random.Below(200) == 0;
            ReadOnlySpan<int> near = jump ? [] : coreRows[region[random.Below(region.Count)]];
            near = near.IsEmpty ? [] : coreColumns[near[random.Below(near.Length)]];
            int row = near.IsEmpty ? random.Below(program.RowCount) : near[random.Below(near.Length)];
            effort.Charge(16);
            if (reached[row])
                continue;
            reached[row] = true;
            region.Add(row);
            foreach (int k in coverRows[row])
            {
                freed += isFreed[k] ? 0 : 1;
                isFreed[k] = true;
            }
        }
        return [.. cover.Where((_, k) => !isFreed[k])];
    }

    /// <summary>All columns in rising order of reduced cost, to two digits, which allows a counting sort.</summary>
    private int[] ByReducedCost(float[] reducedCosts)
    {
        int[] classes = Array.ConvertAll(reducedCosts, cost => cost > 0 ? BitConverter.SingleToInt32Bits(cost) >> 17 : 0);
        var oneEach = new SparseMatrix<float>(1 << 14, [.. Enumerable.Range(0, classes.Length + 1)], classes, []);
        return oneEach.Transpose(effort).Indices;
    }

    /// <summary>The best cover's columns, and each row's few of least reduced cost, if that is within the gap.</summary>
    private int[] Promising(int[] order, float[] reducedCosts, double gap, int perRow)
    {
        var counts = new int[program.RowCount];
        List<int> columns = [.. best.Columns!];
        int hungry = counts.Length;
        foreach (int column in order)
        {
            if (hungry == 0 || reducedCosts[column] > 1.02 * gap)
                break;
            bool wanted = false;
            foreach (int row in program.Columns[column])
            {
                wanted |= ++counts[row] <= perRow;
                hungry -= counts[row] == perRow ? 1 : 0;
            }
            if (wanted)
                columns.Add(column);
            effort.Charge(program.Columns.Length(column) + 16);
        }
        return [.. columns.Distinct().Order()];
    }
}
