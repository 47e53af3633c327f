using BinaryIlp.BranchAndBound;

namespace BinaryIlp;

/// <summary>The answer of <see cref="Model.Enumerate"/> and <see cref="Model.FindBest"/>.</summary>
public sealed class Enumeration
{
    internal Enumeration(IReadOnlyList<Solution> solutions, StopCause stop, long work) =>
        (Solutions, StopReason, Work) = (solutions, (StopReason)stop, work);

    /// <summary>
    /// Solutions that differ on the chosen variables. If a limit stopped <see cref="Model.FindBest"/>, the last one is
    /// only the best that it knew besides the others, whose ranks are certain.
    /// </summary>
    public IReadOnlyList<Solution> Solutions { get; }

    /// <summary>Finished if the list is as long as was asked for, or holds all that there are. Otherwise, the limit.</summary>
    public StopReason StopReason { get; }

    /// <summary>Work units spent.</summary>
    public long Work { get; }
}
