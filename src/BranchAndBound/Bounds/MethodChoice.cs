using BinaryIlp.Experts;

namespace BinaryIlp.BranchAndBound.Bounds;

/// <summary>Which method follows the experts' first steps.</summary>
internal static class MethodChoice
{
    /// <summary>Enough for the experts to tell the promising columns, after which other methods are faster.</summary>
    public const int ExpertsSteps = 16;

    private const int BytesPerFactorEntry = 32;

    /// <exception cref="NotSupportedException">A factor would pass the memory limit.</exception>
    public static IBoundMethod Reflection(LinearProgram program, SurrogateBound best, Effort effort, float[] point, long memoryLimit) =>
        new PricingMethod(program, best, effort, point, best.Multipliers, (core, x, y, _) => new ReflectionCore(
            ReflectionCore.Analyse(core, memoryLimit / BytesPerFactorEntry, effort) ?? throw new NotSupportedException(
                $"Reflection's factor would take more than {memoryLimit >> 20} MiB for this model. The other methods need none."),
            x, y, effort));

    public static (string Name, IBoundMethod Method) Finish(
        LinearProgram program, SurrogateBound best, Effort effort, float[] point, long memoryLimit)
    {
        return ("gradient", new PricingMethod(program, best, effort, point, best.Multipliers));
    }
}
