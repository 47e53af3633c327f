using BinaryIlp.Algebra;
using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Proof;
using BinaryIlp.BranchAndBound.Work;

namespace BinaryIlp.BranchAndBound.Blocks;

/// <summary>
/// The results of groups of rows, as cuts for the root. A block costs far more than a cut of any other kind, so they are tried
/// only on large systems, and only while a good share of them yield a row. Single rows are left to the rounding cuts.
/// </summary>
internal sealed class BlockCuts<T>(ThreadContext context, ProofWriter? proof)
    where T : struct, IExact<T>
{
    private const int FewestRows = 300, FirstTries = 4, TriesPerRow = 2;
    private const long LargestProof = 200_000;

    private readonly SplitMix random = SplitMix.Scrambled(1);
    private int tries = FirstTries;

    public List<Row<T>> Separate(List<Row<T>> rows, List<Row<T>?> opposites, double[] point, long effort)
    {
        List<Row<T>> found = [];
        if (tries == 0 || rows.Count < FewestRows)
            return found;
        long until = context.Used + effort;
        var finder = new BlockFinder<T>([.. rows, .. opposites.OfType<Row<T>>()], point, context.Spend);
        foreach (Block<T> block in finder.Groups(random))
        {
            if (BlockRows.Derive(block, point, LargestProof, proof, context.Spend) is { } row)
            {
                found.Add(row);
                tries += TriesPerRow;
            }
            if (--tries == 0 || context.Used > until)
                break;
        }
        return found;
    }
}
