using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Learning;
using BinaryIlp.BranchAndBound.Proof;
using BinaryIlp.BranchAndBound.Work;

namespace BinaryIlp.BranchAndBound.Searches.Cores;

/// <summary>
/// Makes a core smaller, which makes its counting variables stronger: first by assuming it again in reverse, then by
/// leaving out one member at a time. That loses the trail, so it is tried more rarely for as long as it gains little.
/// </summary>
internal sealed class CoreShrinker<T>(ConflictSolver<T> solver, ThreadContext context, ProofWriter? proof)
    where T : struct, IExact<T>
{
    private const long WorkPerCore = 300_000, WorkPerTry = 30_000;
    private const int LongestPause = 31;

    private int pause, coresToSkip;
    private long lastId;

    /// <summary>Returns assumptions that still conflict. The solver's own are as before, but may be undone.</summary>
    public List<int> Shrink(List<int> core)
    {
        if (core.Count <= 2 || coresToSkip-- > 0)
            return core;
        int[] assumptions = [.. solver.Assumptions];
        int before = core.Count;
        long deadline = context.Used + WorkPerCore;
        Record(core);
        Try(core, -1, WorkPerCore / 2);
        for (int k = core.Count - 1; k >= 0 && core.Count > 1 && context.Used < deadline; k = Math.Min(k, core.Count) - 1)
            Try(core, k, WorkPerTry);
        solver.ClearAssumptions();
        solver.Assumptions.AddRange(assumptions);
        coresToSkip = pause = core.Count < before ? pause / 4 : Math.Min(1 + (2 * pause), LongestPause);
        return core;
    }

    private void Try(List<int> core, int leftOut, long work)
    {
        solver.ClearAssumptions();
        solver.Assumptions.AddRange(core);
        if (leftOut >= 0)
            solver.Assumptions.RemoveAt(leftOut);
        if (solver.Run(context.Used + work) != ConflictResult.AssumptionFailed)
            return;
        HashSet<int> smaller = [.. solver.FailedAssumptions()];
        core.RemoveAll(literal => !smaller.Contains(literal));
        Record(core);
    }

    /// <summary>The clauses that show the core now may be forgotten during the next try.</summary>
    private void Record(List<int> core)
    {
        long previous = lastId;
        lastId = proof?.Implication([.. core], []) ?? 0;
        proof?.Delete(previous);
    }
}
