using Options = System.Runtime.CompilerServices.MethodImplOptions;

namespace BinaryIlp;

/// <summary>Stands in for <see cref="Options"/> in precompiled code. Kernels.props says why.</summary>
internal static class PrecompiledOptions
{
    public const Options AggressiveInlining = Options.AggressiveInlining;
    public const Options NoInlining = Options.NoInlining;
    public const Options AggressiveOptimization = 0;
}
