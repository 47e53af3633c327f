using BinaryIlp.BranchAndBound;

namespace BinaryIlp;

/// <summary>
/// Why a model has no solution: names of rows, and assumptions, that cannot all hold together with the unnamed rows.
/// </summary>
public sealed class Explanation
{
    internal Explanation(SolveStatus status, string[] names, Variable[] assumptions, StopCause stop, long work) =>
        (Status, Names, Assumptions, StopReason, Work) = (status, names, assumptions, (StopReason)stop, work);

    /// <summary>Infeasible if there is a conflict, Feasible if there is nothing to explain, and Unknown after a limit.</summary>
    public SolveStatus Status { get; }

    /// <summary>The names in the conflict. A name stands for all the constraints that were added under it.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The assumptions in the conflict.</summary>
    public IReadOnlyList<Variable> Assumptions { get; }

    /// <summary>
    /// Whether the conflict is known to vanish without any one of its members. After a limit it is still a conflict, but
    /// may have members to spare. So may the list of what a hint breaks.
    /// </summary>
    public bool IsMinimal => Status == SolveStatus.Infeasible && StopReason == StopReason.Finished && !IsOfHint;

    /// <summary>Why the call ended.</summary>
    public StopReason StopReason { get; }

    /// <summary>Work units spent.</summary>
    public long Work { get; }

    internal bool IsOfHint { get; init; }

    /// <summary>One sentence, fit for a diagnostic.</summary>
    public override string ToString() => Status switch
    {
        SolveStatus.Feasible when IsOfHint => "The hint is part of a solution.",
        SolveStatus.Infeasible when IsOfHint => $"The hint breaks: {string.Join("; ", Names)}.",
        SolveStatus.Feasible => "The model has a solution.",
        SolveStatus.Unknown => $"Stopped ({StopReason}) before finding a solution or a conflict.",
        _ when Names.Count + Assumptions.Count == 0 => "The unnamed rows conflict by themselves. Name rows to learn which.",
        _ => $"These conflict: {string.Join(", ", Names.Concat(Assumptions.Select(variable => $"assumption {variable}")))}"
            + (IsMinimal ? "." : $" (perhaps not minimal: {StopReason})."),
    };
}
