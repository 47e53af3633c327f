using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using BinaryIlp.Algebra;
using BinaryIlp.BranchAndBound;
using BinaryIlp.BranchAndBound.Entry;

namespace BinaryIlp.Benchmarks;

/// <summary>
/// The time from the call to the first solution, and the peak memory of the whole process, model included. Each run has a
/// process of its own, so the time includes compiling, and a work limit in proportion to its size.
/// </summary>
internal static class FirstSolutionBenchmark
{
    private const int WorkPerVariable = 3000;

    public static int Run(string[] args)
    {
        if (args is [string shape, string size, ..])
            return Measure(shape, int.Parse(size, CultureInfo.InvariantCulture), showProgress: args.Length > 2);
        Console.WriteLine("| model | variables | first solution | its cost | the end | best | bound | peak memory |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|--:|");
        string[][] runs = [["chain", "100000"], ["chain", "1000000"], ["cover", "100000"], ["cover", "1000000"]];
        foreach (string[] run in runs)
        {
            using Process child = Process.Start(Environment.ProcessPath!, ["first", .. run]);
            child.WaitForExit();
            if (child.ExitCode != 0)
                return child.ExitCode;
        }
        return 0;
    }

    private static int Measure(string shape, int variables, bool showProgress)
    {
        var random = new SplitMix(1);
        var problem = new Problem { VariableCount = variables, Objective = new() };
        for (int v = 0; v < variables; v++)
            problem.Objective.Add(Lit.Positive(v), 1L + random.Below(100));
        if (shape == "chain")
            AddChain(problem);
        else
            AddCover(problem, random);
        (double Seconds, BigInteger Cost)? first = null;
        var clock = Stopwatch.StartNew();
        SolveOutcome outcome = Solver.Solve(problem, new()
        {
            WorkLimit = (long)WorkPerVariable * variables,
            OnSolution = (_, cost) => first ??= (clock.Elapsed.TotalSeconds, cost),
            OnProgress = showProgress ? progress => Console.WriteLine($"{progress} {Usage()}") : null,
        });
        using var process = Process.GetCurrentProcess();
        double peak = process.PeakWorkingSet64 / 1e6;
        Console.WriteLine($"| {shape} | {variables:N0} | {first?.Seconds:F2} s | {first?.Cost:N0} "
            + $"| {clock.Elapsed.TotalSeconds:F1} s | {outcome.Cost:N0} | {outcome.Bound:N0} | {peak:F0} MB |");
        return first is null ? 1 : 0;
    }

    private static string Usage() => $"{Environment.WorkingSet >> 20} MB {Environment.CpuUsage.TotalTime.TotalSeconds:F1} s";

    /// <summary>One choice of four at each node, and neighbours differ.</summary>
    private static void AddChain(Problem problem)
    {
        for (int v = 0; v < problem.VariableCount; v++)
        {
            if (v >= 4)
            {
                problem.Terms.Add(Lit.Positive(v - 4), 1L);
                problem.Terms.Add(Lit.Positive(v), 1L);
                problem.EndRow(RowSense.AtMost, 1);
            }
            if (v % 4 < 3)
                continue;
            for (int choice = v - 3; choice <= v; choice++)
                problem.Terms.Add(Lit.Positive(choice), 1L);
            problem.EndRow(RowSense.Equal, 1);
        }
    }

    /// <summary>A row for every two variables, of eight drawn at random.</summary>
    private static void AddCover(Problem problem, SplitMix random)
    {
        for (int row = 0; row < problem.VariableCount / 2; row++)
        {
            for (int k = 0; k < 8; k++)
                problem.Terms.Add(Lit.Positive(random.Below(problem.VariableCount)), 1L);
            problem.EndRow(RowSense.AtLeast, 1);
        }
    }
}
