using System.Diagnostics;
using BinaryIlp.BranchAndBound;
using BinaryIlp.BranchAndBound.Entry;

namespace BinaryIlp.Solving;

/// <summary>Shares one call's limits among the engine runs that it takes, and adds up what they spend.</summary>
internal sealed class Budget(long workLimit, TimeSpan? timeLimit, CancellationToken cancellation)
{
    private readonly long started = Stopwatch.GetTimestamp();
    private int runs;

    public Budget(SolveRequest request)
        : this(request.WorkLimit, request.TimeLimit, request.Cancellation)
    {
    }

    public long Work { get; private set; }

    public long Nodes { get; private set; }

    public IReadOnlyList<KeyValuePair<string, long>> Statistics { get; private set; } = [];

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(started);

    /// <summary>The limit that has been reached, or <see cref="StopCause.Finished"/> if none has.</summary>
    public StopCause Exhausted =>
        cancellation.IsCancellationRequested ? StopCause.Cancelled
        : Work >= workLimit ? StopCause.WorkLimit
        : Elapsed >= timeLimit ? StopCause.TimeLimit
        : StopCause.Finished;

    /// <summary>Counts work done outside the engine.</summary>
    public void Charge(long work) => Work += work;

    /// <summary>Runs the engine with what is left. The request's own limits are not used.</summary>
    public SolveOutcome Run(Problem problem, SolveRequest request)
    {
        // The engine may settle an easy problem without a look at its limits, so a long series of them is stopped here.
        if (runs++ > 0 && Exhausted is not StopCause.Finished and var cause)
            return new() { Stop = cause };

        SolveOutcome outcome = Solver.Solve(problem, request with
        {
            WorkLimit = workLimit == long.MaxValue ? workLimit : Math.Max(0, workLimit - Work),
            TimeLimit = timeLimit is { } limit ? TimeSpan.FromTicks(Math.Max(0, (limit - Elapsed).Ticks)) : null,
            Cancellation = cancellation,
        });
        Work += outcome.Work;
        Nodes += outcome.Nodes;
        Statistics = Statistics.Count == 0 ? outcome.Statistics : Sum(Statistics, outcome.Statistics);
        return outcome;
    }

    private static KeyValuePair<string, long>[] Sum(params IReadOnlyList<KeyValuePair<string, long>>[] lists) =>
        [.. lists.SelectMany(list => list).AggregateBy(count => count.Key, 0L, (sum, count) => sum + count.Value)];
}
