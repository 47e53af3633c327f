using System.Diagnostics;
using System.Numerics;
using BinaryIlp.BranchAndBound;
using BinaryIlp.BranchAndBound.Cubes;
using BinaryIlp.BranchAndBound.Entry;
using BinaryIlp.Formats;

namespace BinaryIlp.Cli.Parts;

/// <summary>
/// Searches cubes one after another, under one request's limits. A cube is the model with a unit row for each literal, and
/// goes to the usual solver. One that outlasts its slice of work is divided, so a run that dies loses one slice at most.
/// </summary>
internal sealed class CubeRun(Ledger ledger, ModelFile file, SolutionStore solutions, SolveRequest request)
{
    /// <summary>About a minute.</summary>
    public const long DefaultSlice = 30_000_000_000;

    /// <summary>The slice is spent in vain, and is paid for by the pieces: the more there are, the less that matters.</summary>
    private const int Pieces = 16;

    private const long WorkBetweenLooks = 250_000_000;

    private readonly long startTime = Stopwatch.GetTimestamp();
    private readonly Divider divider = new(file.Problem);
    private long searchWork;

    public long Work => searchWork + divider.Work;

    public long Nodes { get; private set; }

    /// <summary>Why something was left open.</summary>
    public StopCause Stop { get; private set; }

    private bool IsAnswered => solutions.Best is not null && file.Problem.Objective is null;

    private TimeSpan? TimeLeft => request.TimeLimit - Stopwatch.GetElapsedTime(startTime);

    private StopCause? LimitReached => Stop == StopCause.OutOfMemory ? Stop
        : request.Cancellation.IsCancellationRequested ? StopCause.Cancelled
        : TimeLeft <= TimeSpan.Zero ? StopCause.TimeLimit
        : Work >= request.WorkLimit ? StopCause.WorkLimit : null;

    /// <summary>Goes on until the cubes are closed, or a limit is reached.</summary>
    public void Close(IEnumerable<OpenCube> cubes, long slice)
    {
        var pending = new Stack<(OpenCube Open, long Slice)>(cubes.Reverse().Select(open => (open, slice)));
        List<OpenCube> leftOpen = [];
        while (!IsAnswered && pending.Count > 0)
        {
            if (LimitReached is { } cause)
            {
                Stop = cause;
                return;
            }
            (OpenCube next, long allowed) = pending.Pop();
            BigInteger? others = pending.Select(entry => entry.Open).Concat(leftOpen).Min(open => (BigInteger?)open.Bound);
            (SolveOutcome outcome, Finding finding) = Search(next, allowed, null, others);
            if (outcome.Stop == StopCause.Finished)
                continue;

            // A cube that only had the end of the run gets a whole one next time.
            Stop = outcome.Stop;
            bool isDue = Stop != StopCause.Gap && (outcome.Work >= allowed || 2 * outcome.Work >= searchWork);
            ledger.Record(next.Cube, finding with { Division = isDue ? divider.Divide(next.Cube, Pieces) : new() });
            if (Stop == StopCause.Gap)
            {
                leftOpen.Add(next with { Bound = finding.Bound!.Value });
                continue;
            }

            // If a slice were too short even for presolve, pieces with the same slice would be divided without end.
            foreach (OpenCube piece in Enumerable.Reverse(ledger.Walk([next.Cube], solutions.Cost).Open))
                pending.Push((piece, 2 * Math.Min(allowed, long.MaxValue / 2)));
        }
    }

    /// <summary>Searches a cube for a while, and returns the pieces of what is left, with their weights.</summary>
    /// <param name="patience">If there is still no solution to improve on, a second search gets this many times the work.</param>
    public List<(int[] Cube, double Weight)> Split(OpenCube open, int pieces, long work, int patience, TimeSpan? time)
    {
        if (IsAnswered)
            return [];
        (SolveOutcome outcome, Finding finding) = Search(open, work, time, null);
        if (outcome.Stop == StopCause.WorkLimit && patience > 0 && solutions.Best is null && file.Problem.Objective is not null)
        {
            Finding first = finding;
            (outcome, finding) = Search(open with { Bound = first.Bound!.Value }, patience * work, time, null);
            finding = finding with { Work = first.Work + finding.Work, Nodes = first.Nodes + finding.Nodes };
        }
        if (outcome.Stop == StopCause.Finished)
            return [];
        Division division = divider.Divide(open.Cube, pieces);
        ledger.Record(open.Cube, finding with { Division = division });

        // A part that is running may have divided the cube first.
        Division recorded = ledger.Stopped(open.Cube)?.Division ?? division;
        return [.. (recorded.Encode().SequenceEqual(division.Encode()) ? division : recorded).Leaves(open.Cube)];
    }

    /// <summary>Records the finding if the search is complete. <paramref name="others"/> is the bound outside the cube.</summary>
    private (SolveOutcome, Finding) Search(OpenCube open, long work, TimeSpan? time, BigInteger? others)
    {
        Problem problem = file.Problem.Clone();
        foreach (int literal in open.Cube)
        {
            problem.Terms.Add(literal, 1);
            problem.EndRow(RowSense.AtLeast, 1);
        }
        SplitFolder folder = ledger.Folder;
        using Draft? proof = folder.HasProofs ? new(folder.PathOf("proofs")) : null;
        long lastLook = 0;
        solutions.Load();
        SolveOutcome outcome = Solver.Solve(problem, request with
        {
            // A witness that holds for the cube's rows need not hold for the joined proof's.
            Disabled = request.Disabled | (proof is null ? 0 : Techniques.Dominance),
            WorkLimit = Math.Clamp(request.WorkLimit - Work, 0, work),
            TimeLimit = time ?? TimeLeft,
            Proof = proof?.Stream,
            ProofVariableName = proof is null ? null : file.ProofVariableName,
            Rival = () => solutions.Best,
            OnSolution = (values, cost) =>
            {
                solutions.Offer(values, cost);
                request.OnSolution?.Invoke(values, cost);
            },
            OnProgress = progress =>
            {
                if (progress.Finder is null)
                    solutions.Save();
                if (progress.Work - lastLook >= WorkBetweenLooks)
                {
                    lastLook = progress.Work;
                    solutions.Load();
                }
                BigInteger? bound = progress.Bound is { } own
                    ? new[] { BigInteger.Max(own, open.Bound), others, progress.Best }.Min() : null;
                request.OnProgress?.Invoke(
                    progress with { Work = Work + progress.Work, Nodes = Nodes + progress.Nodes, Bound = bound });
            },
        });
        (searchWork, Nodes) = (searchWork + outcome.Work, Nodes + outcome.Nodes);
        solutions.Save();
        if (outcome.ProofError is { } failure)
            throw new IOException($"{folder.PathOf("proofs")}: a proof could not be written: {failure.Message}");
        Finding finding = new(BigInteger.Max(outcome.Bound ?? open.Bound, open.Bound), outcome.Work, outcome.Nodes, null, null);
        if (outcome.Stop != StopCause.Finished)
            return (outcome, finding);

        string? path = proof?.Publish(draft => folder.PathOf($"proofs/{Checksum.Of(File.OpenRead(draft))}"));
        finding =
            finding with { Bound = outcome.Solution is { } best ? problem.Cost(best) : null, Proof = Path.GetFileName(path) };
        ledger.Record(open.Cube, finding);
        return (outcome, finding);
    }
}
