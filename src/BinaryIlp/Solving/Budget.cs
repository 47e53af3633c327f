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

    /// <summary>For each objective in order, what the runs so far remember.</summary>
    public Series[] Series { get; set; } = [];

    /// <summary>So many rows begin every problem that is run.</summary>
    public int LastingRows { get; set; }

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
    public SolveOutcome Run(Problem problem, SolveRequest request, int level = 0)
    {
        // The engine may settle an easy problem without a look at its limits, so a long series of them is stopped here.
        if (runs++ > 0 && Exhausted is not StopCause.Finished and var cause)
            return new() { Stop = cause };

        Series series = Series.ElementAtOrDefault(level) ?? new();
        if (series.EffortFor(problem, LastingRows, request) is { } effort)
        {
            series = series.With(Solving.Series.Prepare(problem, LastingRows, Limited(request), effort, out long work));
            Work += work;
        }
        request = series.Advise(Limited(request));
        SolveOutcome outcome = Solver.Solve(problem, request);
        Series = [.. Series.Take(level), series.After(request, outcome.Work), .. Series.Skip(level + 1)];
        Work += outcome.Work;
        Nodes += outcome.Nodes;
        Statistics = Statistics.Count == 0 ? outcome.Statistics : Sum(Statistics, outcome.Statistics);
        return outcome;
    }

    private SolveRequest Limited(SolveRequest request) => request with
    {
        WorkLimit = workLimit == long.MaxValue ? workLimit : Math.Max(0, workLimit - Work),
        TimeLimit = timeLimit is { } limit ? TimeSpan.FromTicks(Math.Max(0, (limit - Elapsed).Ticks)) : null,
        Cancellation = cancellation,
    };

    private static KeyValuePair<string, long>[] Sum(params IReadOnlyList<KeyValuePair<string, long>>[] lists) =>
        [.. lists.SelectMany(list => list).AggregateBy(count => count.Key, 0L, (sum, count) => sum + count.Value)];
}
