using System.Diagnostics;
using System.Numerics;
using BinaryIlp.BranchAndBound.Bounds;

namespace BinaryIlp.BranchAndBound;

/// <summary>The engine's entry point.</summary>
internal static class Solver
{
    private const int MostThreads = 64;

    /// <summary>What the engine's structures take for each entry of the matrix, all searches together.</summary>
    private const int BytesPerEntry = 150;

    public static SolveOutcome Solve(Problem problem, SolveRequest request)
    {
        if (request.Proof is not null && request.LazyRows is not null)
            throw new ArgumentException("A proof cannot cover lazy rows, which are not part of its model.", nameof(request));
        request = request with { Threads = Math.Clamp(request.Threads, 1, MostThreads) };
        var worker = new Worker(request, Stopwatch.GetTimestamp(), request.Proof is null ? null : new(request.Proof, problem, request));
        var referee = new Referee(problem, request, worker);
        referee.RaiseBound(problem.LeastCost());
        if (request.Proof is null)
        {
            TryHint(problem, request, referee);
            if (CoverLargeModel(problem, request, referee, worker) is { } stop)
                return referee.Outcome(isComplete: false, stop);
        }
        SolveOutcome outcome = (Normaliser.FitsNarrow(problem) ? Run<Narrow>(problem, request, referee, worker) : null)
            ?? Run<Wide>(problem, request, referee, worker)!;
        return outcome with { ProofError = worker.Log?.Error };
    }

    /// <summary>Returns null if a lazy row needs wider integers.</summary>
    private static SolveOutcome? Run<T>(Problem problem, SolveRequest request, Referee referee, Worker worker)
        where T : struct, IExact<T>
    {
        using ThreadTeam? team = request.Threads > 1 ? new(request.Threads, worker) : null;
        Instance<T> instance = Normaliser.Objective<T>(problem, out BigInteger constant);
        var client = new Client<T>(problem, request, instance, constant, referee, worker) { Threads = team };
        Engine<T>? engine = new(instance, request, worker, client)
        {
            Best = referee.Solution,
            Cutoff = referee.Cost is { } cost ? T.From(cost - constant - 1) : (T?)null,
        };
        StopCause stop = StopCause.Gap;
        try
        {
            instance.Rows.AddRange(Normaliser.Rows<T>(problem, problem.VariableCount, worker, worker.ProofFor(instance.Origin)));
            while (!engine.IsFinished && !referee.IsOptimal && !referee.IsWithinGap)
            {
                worker.Spend(100);
                engine.Step();
                if (client.NeedsWiderIntegers)
                    return null;
                referee.ReportIfDue();
            }
        }
        catch (SearchStoppedException stopped)
        {
            stop = stopped.Cause;
        }
        catch (OutOfMemoryException)
        {
            (stop, engine) = (StopCause.OutOfMemory, null);
        }
        SolveOutcome outcome = referee.Outcome(engine?.IsFinished == true, stop);
        client.ConcludeProof(outcome);
        return outcome;
    }

    /// <summary>A hint that is a solution, with false for what it leaves out, is taken before presolve can rule it out.</summary>
    private static void TryHint(Problem problem, SolveRequest request, Referee referee)
    {
        if (request.Hint.Count == 0)
            return;
        var values = new bool[problem.VariableCount];
        foreach (int literal in request.Hint)
            values[Lit.Variable(literal)] = !Lit.IsNegated(literal);
        if (problem.FirstViolatedRow(values) < 0)
            referee.Submit(values, "hint");
    }

    /// <summary>A cover that is too large for the engine's memory stays with the experts. Returns null if the engine is needed.</summary>
    private static StopCause? CoverLargeModel(Problem problem, SolveRequest request, Referee referee, Worker worker)
    {
        bool isLarge = (long)problem.Terms.Count * BytesPerEntry > Math.Max(request.MemoryLimit, 1L << 28);
        if (!isLarge || request.LazyRows is not null || request.Relaxation is not (RelaxationKind.Auto or RelaxationKind.Experts)
            || !LargeModelSearch.IsPlainCover(problem))
        {
            return null;
        }
        var search = new LargeModelSearch(problem, request.Seed, request.Threads, () => worker.Interruption() is not null);
        try
        {
            while (!search.IsFinished && !referee.IsOptimal && !referee.IsWithinGap && worker.Used <= request.WorkLimit)
            {
                long before = search.Work;
                search.Run(Math.Clamp(request.WorkLimit - worker.Used, 1, 50_000_000));
                worker.Count(search.Work - before);
                referee.RaiseBound(search.Bound ?? problem.LeastCost());
                if (search.Solution is { } values && !(search.Cost >= referee.Cost))
                    referee.Submit(values, "cover");
                referee.ReportIfDue();
            }
        }
        catch (OutOfMemoryException)
        {
            return StopCause.OutOfMemory;
        }
        return worker.Interruption() ?? (worker.Used > request.WorkLimit ? StopCause.WorkLimit
            : referee.IsOptimal || referee.IsWithinGap ? StopCause.Gap : null);
    }
}
