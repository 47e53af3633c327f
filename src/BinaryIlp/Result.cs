using System.Globalization;
using System.Numerics;
using BinaryIlp.BranchAndBound;
using BinaryIlp.Solving;

namespace BinaryIlp;

/// <summary>What a solve established.</summary>
public enum SolveStatus
{
    /// <summary>It stopped before finding a solution or proving that there is none.</summary>
    Unknown,

    /// <summary>There is a solution, and there may be a better one.</summary>
    Feasible,

    /// <summary>There is a solution, and no better one. Without an objective, any solution is optimal.</summary>
    Optimal,

    /// <summary>There is no solution under the assumptions.</summary>
    Infeasible,
}

/// <summary>Why a call ended.</summary>
public enum StopReason
{
    /// <summary>It answered the question in full.</summary>
    Finished,

    /// <summary>It reached <see cref="SolveOptions.WorkLimit"/>.</summary>
    WorkLimit,

    /// <summary>It reached <see cref="SolveOptions.TimeLimit"/>.</summary>
    TimeLimit,

    /// <summary>It came within <see cref="SolveOptions.Gap"/>.</summary>
    Gap,

    /// <summary>It was cancelled.</summary>
    Cancelled,

    /// <summary>It ran out of memory.</summary>
    MemoryLimit,
}

/// <summary>The answer of <see cref="Model.Solve"/>. Later changes to the model do not affect it.</summary>
public sealed class Result
{
    private readonly Solution? solution;
    private IReadOnlyDictionary<string, long>? statistics;

    internal Result(RunRecord run, SolveOutcome outcome, TimeSpan elapsed)
    {
        (Run, Outcome, Elapsed) = (run, outcome, elapsed);
        solution = outcome.Solution is { } values ? run.SolutionOf(values) : null;
    }

    /// <summary>What was established.</summary>
    public SolveStatus Status => (SolveStatus)Outcome.Status;

    /// <summary>Why the solve ended.</summary>
    public StopReason StopReason => (StopReason)Outcome.Stop;

    /// <summary>Whether values can be read.</summary>
    public bool HasSolution => solution is not null;

    /// <summary>The best solution found, checked in integers against the model.</summary>
    /// <exception cref="InvalidOperationException">There is none.</exception>
    public Solution Solution => solution ?? throw new InvalidOperationException(Status == SolveStatus.Infeasible
        ? "There is no solution to read: the model is infeasible. Test HasSolution first; Model.Explain tells why."
        : $"There is no solution to read: the solve stopped ({StopReason}) before it found one. Test HasSolution first, " +
          "and raise the limit or give a hint.");

    /// <summary>The solution's value of the first objective. Null without a solution or an objective.</summary>
    public BigInteger? Objective => solution?.Objective;

    /// <summary>No solution has a better first objective than this. Null if infeasible, or without an objective.</summary>
    public BigInteger? Bound => Run.Goals is [var first, ..] ? first.InAuthorsSense(Outcome.Bound) : null;

    /// <summary>Work units spent, as <see cref="SolveOptions.WorkLimit"/> counts them.</summary>
    public long Work => Outcome.Work;

    /// <summary>Search nodes visited.</summary>
    public long Nodes => Outcome.Nodes;

    /// <summary>The time that the solve took.</summary>
    public TimeSpan Elapsed { get; }

    /// <summary>Counts from inside the search, for diagnosis. Their names may change between releases.</summary>
    public IReadOnlyDictionary<string, long> Statistics => statistics ??= Outcome.Statistics.ToDictionary().AsReadOnly();

    /// <summary>Why the proof is incomplete, if <see cref="SolveOptions.Proof"/> failed. The answer stands.</summary>
    public Exception? ProofError => Outcome.ProofError;

    internal RunRecord Run { get; }

    internal SolveOutcome Outcome { get; }

    /// <summary>What this solve and those before it leave to the next.</summary>
    internal Series[] Series { get; init; } = [];

    internal Finding[] Findings { get; init; } = [];

    /// <summary>Whether the variable, or the complement, is true in the solution.</summary>
    /// <exception cref="InvalidOperationException">There is no solution.</exception>
    public bool this[Variable variable] => Solution[variable];

    /// <summary>The value of an expression in the solution.</summary>
    /// <exception cref="InvalidOperationException">There is no solution.</exception>
    public BigInteger ValueOf(LinearExpression expression) => Solution.ValueOf(expression);

    /// <summary>
    /// Writes the model as it was solved, in OPB. <c>bilp replay</c> repeats the solve from that file: its options, hint,
    /// assumptions and lazy rows too. If the clock or a cancellation ended it, a work limit marks about the same point.
    /// </summary>
    public void WriteOpb(Stream stream) => (StopReason is StopReason.TimeLimit or StopReason.Cancelled
        ? Run with { Request = Run.Request with { WorkLimit = Work } } : Run).WriteOpb(stream);

    /// <summary>The status, with the objective and the bound where there are any.</summary>
    public override string ToString() =>
        Status + (Objective is { } value ? string.Create(CultureInfo.InvariantCulture, $", objective {value}") : "")
        + (Bound is { } bound && Status != SolveStatus.Optimal
            ? string.Create(CultureInfo.InvariantCulture, $", bound {bound}") : "");
}
