using System.Diagnostics;
using BinaryIlp.BranchAndBound;
using BinaryIlp.BranchAndBound.Entry;
using BinaryIlp.Formats.Reading;

namespace BinaryIlp.Benchmarks;

/// <summary>
/// How late a solve returns after a time limit or a cancellation, and how long a work unit takes. The early stops fall into
/// the presolve and the factorisation of the larger instances.
/// </summary>
internal static class LimitLatency
{
    private static readonly int[] TimeLimits = [2, 25, 250], Cancellations = [8, 80];

    public static int Run(string[] args)
    {
        string corpus = args.FirstOrDefault() ?? "../shared/corpus";
        string[] names = [.. File.ReadLines(Path.Combine(corpus, "expected.tsv")).Skip(1).Select(line => line.Split('\t')[0])];
        foreach (string name in names.Where((_, i) => i % 4 == 0)) // Warms up the JIT.
            Solver.Solve(Read(corpus, name), new() { TimeLimit = TimeSpan.FromMilliseconds(150) });

        List<Figure> late = [], cancelled = [], rates = [];
        foreach (string name in names)
        {
            Problem problem = Read(corpus, name);
            GC.Collect();
            foreach (int limit in TimeLimits)
            {
                var clock = Stopwatch.StartNew();
                SolveOutcome outcome = Solver.Solve(problem, new() { TimeLimit = TimeSpan.FromMilliseconds(limit) });
                double milliseconds = clock.Elapsed.TotalMilliseconds;
                if (milliseconds >= limit)
                    late.Add(new($"{name} at {limit} ms", milliseconds - limit));
                if (limit == TimeLimits[^1] && milliseconds >= 10) // Shorter solves are mostly fixed costs.
                    rates.Add(new(name, Math.Min(milliseconds * 1e6 / outcome.Work, BestRate(problem, limit))));
            }
            foreach (int delay in Cancellations)
            {
                if (MillisecondsAfterCancelling(problem, delay) is >= 0 and var milliseconds)
                    cancelled.Add(new($"{name} at {delay} ms", milliseconds));
            }
        }

        Console.WriteLine("| measure | runs | least | 5% | median | 95% | most | the most is on |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|---|");
        Print("ms past a time limit", late);
        Print("ms past a cancellation", cancelled);
        Print("ns per work unit", rates);
        int overdue = late.Concat(cancelled).Count(figure => figure.Value > 50);
        Console.WriteLine($"\n{overdue} of {late.Count + cancelled.Count} stops took over 50 ms.");
        Console.WriteLine($"The slowest work unit takes {rates[^1].Value / rates[0].Value:F1} times as long as the quickest.");
        if (args.Contains("--each"))
            rates.ForEach(rate => Console.WriteLine($"{rate.Value,8:F2} ns  {rate.Run}"));
        return 0;
    }

    /// <summary>Nanoseconds a work unit. One pause of the machine or the JIT would otherwise decide the extremes.</summary>
    private static double BestRate(Problem problem, int limit) => Enumerable.Range(0, 2).Min(_ =>
    {
        var clock = Stopwatch.StartNew();
        long work = Solver.Solve(problem, new() { TimeLimit = TimeSpan.FromMilliseconds(limit) }).Work;
        return clock.Elapsed.TotalNanoseconds / work;
    });

    /// <summary>Negative if the solve ended first.</summary>
    private static double MillisecondsAfterCancelling(Problem problem, int delay)
    {
        using var source = new CancellationTokenSource();
        using var finished = new ManualResetEventSlim();
        var clock = Stopwatch.StartNew();
        double cancelledAt = double.PositiveInfinity;
        var canceller = new Thread(() =>
        {
            if (finished.Wait(delay))
                return;
            cancelledAt = clock.Elapsed.TotalMilliseconds;
            source.Cancel();
        });
        canceller.Start();
        Solver.Solve(problem, new() { Cancellation = source.Token });
        double returnedAt = clock.Elapsed.TotalMilliseconds;
        finished.Set();
        canceller.Join();
        return returnedAt - cancelledAt;
    }

    private static void Print(string measure, List<Figure> figures)
    {
        figures.Sort((left, right) => left.Value.CompareTo(right.Value));
        var cells = ((int[])[0, 5, 50, 95, 100]).Select(percent => $"{figures[(figures.Count - 1) * percent / 100].Value:F2}");
        Console.WriteLine($"| {measure} | {figures.Count} | {string.Join(" | ", cells)} | {figures[^1].Run} |");
    }

    private static Problem Read(string corpus, string name)
    {
        using FileStream stream = File.OpenRead(Path.Combine(corpus, name));
        return ModelReader.Read(stream, name).Problem;
    }

    private sealed record Figure(string Run, double Value);
}
