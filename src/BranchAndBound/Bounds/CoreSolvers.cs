using BinaryIlp.Algebra;
using BinaryIlp.Experts;

namespace BinaryIlp.BranchAndBound.Bounds;

/// <summary>
/// The ways to give a working set to the reflection step. The symbolic analysis decides before anything is allocated.
/// </summary>
internal static class CoreSolvers
{
    private const int BytesPerFactorEntry = 32;

    /// <summary>
    /// Beyond this many factor entries for each of the matrix's, reflection's fewer steps do not make up for their cost.
    /// </summary>
    private const int MostFill = 20;

    /// <summary>Its solvers throw <see cref="NotSupportedException"/> if their factor would pass the memory limit.</summary>
    public static CoreSolverFactory Reflection(long memoryLimit, Effort effort) => (core, point, multipliers, _) =>
        ReflectionCore.Analyse(core, memoryLimit / BytesPerFactorEntry, effort) is { } system
            ? new ReflectionCore(system, point, multipliers, effort)
            : throw new NotSupportedException(
                $"Reflection's factor would take more than {memoryLimit >> 20} MiB for this model.");

    /// <summary>Once a factor would not fit or pay, the gradient step takes over for good.</summary>
    public static CoreSolverFactory ReflectionIfItPays(long memoryLimit, Effort effort) => (core, point, multipliers, last) =>
    {
        long limit = Math.Min(memoryLimit / BytesPerFactorEntry, MostFill * (1000L + core.Columns.Entries));
        return last is not PrimalDual && ReflectionCore.Analyse(core, limit, effort) is { } system
            ? new ReflectionCore(system, point, multipliers, effort)
            : new PrimalDual(core, point, multipliers, effort, last);
    };
}
