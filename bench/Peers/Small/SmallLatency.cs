using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using BinaryIlp.Peers.Corpus;

namespace BinaryIlp.Peers.Small;

/// <summary>
/// The time to build and solve a small model, warm and as a process's first call. Run it from the checkout's root.
/// </summary>
internal static class SmallLatency
{
    private const int Rounds = 15;

    private static readonly (string Name, Func<PlainModel, long> Solve)[] Solvers =
    [
        ("BinaryIlp", model => model.SolveWithBinaryIlp()),
        ("CP-SAT", model => model.SolveWithCpSat("num_workers:1")),
        ("CP-SAT, full LP", model => model.SolveWithCpSat(CpSatPeer.OneWorker)),
        ("SCIP", model => model.SolveWithScip()),
    ];

    public static int Run(string[] args)
    {
        if (args is ["--first-call", var index])
            return FirstCall(int.Parse(index, CultureInfo.InvariantCulture));
        List<PlainModel> models = SmallModels.Load(args.FirstOrDefault() ?? "../shared/corpus");
        WarmUp(models);

        Console.WriteLine(
            $"| model | variables | rows | {string.Join(" | ", Solvers.Select(s => s.Name + ", µs"))} | BinaryIlp allocates, kB |");
        Console.WriteLine($"|---|--:|--:|{string.Concat(Solvers.Select(_ => "--:|"))}--:|");
        List<double[]> rows = [];
        foreach (PlainModel model in models)
        {
            rows.Add(Measure(model));
            Console.WriteLine($"| {model.Name} | {model.VariableCount} | {model.Rows.Length} | {Cells(rows[^1], "N0")} |");
        }

        double[] medians = [.. Enumerable.Range(0, Solvers.Length + 1).Select(column => Median(rows.Select(row => row[column])))];
        Console.WriteLine($"| **median** | | | {Cells(medians, "N0")} |");
        Console.WriteLine(
            $"| median over BinaryIlp's | | | {Cells(medians[..^1].Select(median => median / medians[0]), "F1")} | |");
        PlainModel typical = models.Zip(rows).OrderBy(pair => pair.Second[0]).ElementAt(models.Count / 2).First;
        var cold = Solvers.Select((_, solver) => Median(Enumerable.Range(0, 3).Select(_ => InNewProcess(typical, solver))));
        Console.WriteLine($"| first call in a process ({typical.Name}) | | | {Cells(cold, "N0")} | |");
        return 0;
    }

    /// <summary>Long enough for the runtime to recompile what is hot, which it does in the background.</summary>
    private static void WarmUp(List<PlainModel> models)
    {
        foreach (PlainModel model in models)
        {
            if (Solvers.Select(solver => solver.Solve(model)).Distinct().Count() > 1)
                throw new InvalidOperationException($"The solvers disagree on {model.Name}.");
        }
        foreach ((_, Func<PlainModel, long> solve) in Solvers)
        {
            for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 3;)
                models.ForEach(model => solve(model));
        }
    }

    /// <summary>Each solver's median microseconds, then our kilobytes.</summary>
    private static double[] Measure(PlainModel model)
    {
        double[] times =
            [.. Solvers.Select(solver => Median(Enumerable.Range(0, Rounds).Select(_ => Time(solver.Solve, model))))];
        long before = GC.GetAllocatedBytesForCurrentThread();
        model.SolveWithBinaryIlp();
        return [.. times, (GC.GetAllocatedBytesForCurrentThread() - before) / 1000.0];
    }

    private static double Time(Func<PlainModel, long> solve, PlainModel model)
    {
        long start = Stopwatch.GetTimestamp();
        solve(model);
        return Stopwatch.GetElapsedTime(start).TotalMicroseconds;
    }

    /// <summary>The model travels as JSON, so that none of the solver's code has run before the call.</summary>
    private static double InNewProcess(PlainModel model, int solver)
    {
        string program = Path.Combine(AppContext.BaseDirectory, "Peers");
        using Process child = Process.Start(new ProcessStartInfo(program, $"small --first-call {solver}")
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        })!;
        child.StandardInput.Write(JsonSerializer.Serialize(model));
        child.StandardInput.Close();
        return double.Parse(child.StandardOutput.ReadToEnd(), CultureInfo.InvariantCulture);
    }

    private static int FirstCall(int solver)
    {
        Console.WriteLine(Time(Solvers[solver].Solve, JsonSerializer.Deserialize<PlainModel>(Console.In.ReadToEnd())!));
        return 0;
    }

    private static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    private static string Cells(IEnumerable<double> values, string format) =>
        string.Join(" | ", values.Select(value => value.ToString(format, CultureInfo.InvariantCulture)));
}
