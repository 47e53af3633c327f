using System.Numerics;

namespace BinaryIlp.BranchAndBound;

internal enum OutcomeStatus
{
    Unknown,
    Feasible,
    Optimal,
    Infeasible,
}

internal enum StopCause
{
    Finished,
    WorkLimit,
    TimeLimit,
    Gap,
    Cancelled,
    OutOfMemory,
}

/// <summary>A report from a running search. <paramref name="Finder"/> names the search that just found a solution.</summary>
internal readonly record struct SearchProgress(long Work, long Nodes, BigInteger? Bound, BigInteger? Best, string? Finder);

/// <summary>What a run found. Costs include the objective's constant, and are null without an objective.</summary>
internal sealed record SolveOutcome
{
    public OutcomeStatus Status { get; init; }

    public StopCause Stop { get; init; }

    public bool[]? Solution { get; init; }

    public BigInteger? Cost { get; init; }

    /// <summary>No solution costs less. Null when the model is infeasible.</summary>
    public BigInteger? Bound { get; init; }

    public long Work { get; init; }

    public long Nodes { get; init; }

    /// <summary>Counts under dotted names, such as <c>reflect.projections</c>, in a fixed order.</summary>
    public IReadOnlyList<KeyValuePair<string, long>> Statistics { get; init; } = [];

    /// <summary>Why the proof is incomplete, if its stream failed. The search goes on without it.</summary>
    public Exception? ProofError { get; init; }
}
