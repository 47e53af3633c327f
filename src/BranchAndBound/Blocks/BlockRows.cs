using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Proof;

namespace BinaryIlp.BranchAndBound.Blocks;

/// <summary>A block's result as a row: under the experts' costs, its variables cost at least its optimum.</summary>
internal static class BlockRows
{
    private const double LeastViolation = 0.01;

    /// <summary>Returns null unless the point violates the row.</summary>
    /// <param name="sizeLimit">The most that the states times the variables may be, which is the size of the proof.</param>
    public static Row<T>? Derive<T>(Block<T> block, double[] point, long sizeLimit, ProofWriter? proof, Action<long> spend)
        where T : struct, IExact<T>
    {
        if (new CoreTable<T>(block, point, spend).Price() is not var (costs, rows) || rows.Exists(row => row.Total < row.Degree))
            return null;
        long stateLimit = sizeLimit / (1 + rows.Sum(row => row.Length));
        if (BlockSolver<T>.Solve(rows, block.Core, costs, point, stateLimit, spend) is not { } solved)
            return null;
        BlockLayer<T>[] paid = [.. solved.Layers.Where(layer => layer.Cost > 0).OrderByDescending(layer => layer.Cost)];
        double costOfPoint = paid.Sum(layer => layer.Cost * Math.Abs((layer.Literal & 1) - point[Lit.Variable(layer.Literal)]));
        if (!(solved.Optimum - costOfPoint > LeastViolation * (paid is [] ? 1 : paid[0].Cost)))
            return null;
        return new(
            [.. paid.Select(layer => layer.Literal)], [.. paid.Select(layer => (T)layer.Cost)], solved.Optimum,
            paid.Sum(layer => layer.Cost), proof is null ? 0 : BlockProof<T>.Write(solved, proof));
    }
}
