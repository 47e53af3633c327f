using System.Diagnostics;
using System.Numerics;
using Google.OrTools.Sat;

namespace BinaryIlp.Peers.Constraints;

/// <summary>
/// Circuits, job shops and boxes beside CP-SAT on one thread. CP-SAT runs with and without its full relaxation, and its better
/// time counts. Only the solve is timed.
/// </summary>
internal static class ConstraintRun
{
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(5);

    public static int Run(string[] args)
    {
        if (args is not ([_] or [_, _]))
        {
            Console.Error.WriteLine("Usage: constraints MEMORY-FOLDER [PART-OF-A-NAME]");
            return 2;
        }
        Case[] buffers = [.. Directory.GetFiles(args[0]).Order(StringComparer.Ordinal).Select(Packings.Memory)];
        int[] seeds = [1, 2, 3];
        Case[] cases =
        [
            .. seeds.Select(seed => Tours.InThePlane(100, seed)),
            .. seeds.Select(seed => Tours.Layout(100, seed)),
            .. seeds.Select(seed => Packings.JobShop(10, 10, seed)),
            Packings.JobShop(12, 12, 1),
            .. seeds.SelectMany(seed => (Case[])[JobShopRows.Create(1000, seed), JobShopRows.Create(1_000_000_000, seed)]),
            .. buffers,
        ];
        foreach (Case small in (Case[])[Tours.InThePlane(30, 0), Packings.JobShop(7, 7, 0), .. buffers.Take(2)])
            Measure(small, TextWriter.Null);

        Console.WriteLine("| model | through | BinaryIlp, s | CP-SAT, s | ratio | BinaryIlp's best | CP-SAT's best |");
        Console.WriteLine("|---|---|--:|--:|--:|--:|--:|");
        bool agree = true;
        foreach (Case one in cases.Where(one => one.Name.Contains(args.ElementAtOrDefault(1) ?? "", StringComparison.Ordinal)))
            agree &= Measure(one, Console.Out);
        return agree ? 0 : 1;
    }

    /// <summary>Returns false if the solvers prove different optima.</summary>
    private static bool Measure(Case one, TextWriter output)
    {
        // The likelier level goes first, since its time limits the other.
        int level = one.Name.StartsWith("tour", StringComparison.Ordinal) ? 2 : 1;
        Answer first = ByCpSat(one, level, Limit), second = ByCpSat(one, 3 - level, first.Time ?? Limit);
        Answer theirs = second.Time is not null || (first.Time is null && !(first.Best <= second.Best)) ? second : first;
        bool agree = true;
        foreach ((string way, Func<Model> build) in one.Ours)
        {
            Result result = build().Solve(new() { TimeLimit = Limit });
            var ours = new Answer(result.Status == SolveStatus.Optimal ? result.Elapsed : null, result.Objective);
            agree &= !(ours.Time is not null && theirs.Best < ours.Best) && !(theirs.Time is not null && ours.Best < theirs.Best);
            output.WriteLine(FormattableString.Invariant(
                $"| {one.Name} | `{way}` | {ours} | {theirs} | {ours.Time / theirs.Time:F2} | {ours.Best} | {theirs.Best} |"));
        }
        return agree;
    }

    private static Answer ByCpSat(Case one, int level, TimeSpan limit)
    {
        CpModel model = one.ForCpSat();
        using var solver = new CpSolver();
        solver.StringParameters =
            FormattableString.Invariant($"num_workers:1 linearization_level:{level} max_time_in_seconds:{limit.TotalSeconds:F3}");
        long start = Stopwatch.GetTimestamp();
        CpSolverStatus status = solver.Solve(model);
        return new(
            status == CpSolverStatus.Optimal ? Stopwatch.GetElapsedTime(start) : null,
            status is CpSolverStatus.Optimal or CpSolverStatus.Feasible
                ? new BigInteger(Math.Round(solver.ObjectiveValue)) : null);
    }

    /// <summary>The time is null unless the optimum was proven.</summary>
    private sealed record Answer(TimeSpan? Time, BigInteger? Best)
    {
        public override string ToString() => Time is { } time ? FormattableString.Invariant($"{time.TotalSeconds:F3}") : "–";
    }
}
