using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Text.Json;

namespace BinaryIlp.Benchmarks;

/// <summary>
/// Solves each instance whole, and then in parts, two at a time. The parts share no solutions, so each takes as long as it would
/// in any schedule, and can be replayed on more machines. Arguments: the published command, and instances other than the usual.
/// </summary>
internal static class PartsBenchmark
{
    private const int Parts = 64, LongestSolve = 180;

    private static readonly string[] Instances = ["corpus/miplib/misc07", "contest/miplib2017/eil33-2"];

    public static int Run(string[] args)
    {
        string bilp = args.FirstOrDefault() ?? "out/bilp";
        string[] paths = args.Length > 1 ? args[1..] : Array.ConvertAll(Instances, name => $"../shared/{name}.opb.gz");
        Console.WriteLine($"| instance | one thread, s | its work | split, s | {Parts} parts, s | longest, s | 2 cores, real "
            + "| 16 machines | by work | 256 machines | by work |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
        List<double[]> rows = [.. paths.Select(path => Measure(bilp, path)).OfType<double[]>()];
        if (rows.Count == 0)
            return 1;
        Console.WriteLine($"| geometric mean of {rows.Count} | | | | | | "
            + Cells(Enumerable.Range(0, rows[0].Length).Select(k => Math.Exp(rows.Average(row => Math.Log(row[k]))))));
        return 0;
    }

    /// <summary>Prints a row, and returns its speed-ups; null if one thread does not finish in time.</summary>
    private static double[]? Measure(string bilp, string path)
    {
        string folder = Directory.CreateTempSubdirectory("parts").FullName, name = Path.GetFileName(path).Split('.')[0];
        try
        {
            Job whole = Start(bilp, "solve", path, "--time-limit", $"{LongestSolve}");
            if (whole.Seconds >= LongestSolve)
            {
                Console.WriteLine($"| {name} | over {LongestSolve} | | | | | | | | | |");
                return null;
            }
            Job split = Start(bilp, "split", path, folder, "--parts", $"{Parts}");
            var parts = new Job[Parts];
            var clock = Stopwatch.StartNew();
            Parallel.ForEach(
                Partitioner.Create(Enumerable.Range(0, Parts), EnumerablePartitionerOptions.NoBuffering),
                new() { MaxDegreeOfParallelism = 2 },
                k => parts[k] = Start(bilp, "part", folder, $"{k + 1}", "--no-sharing"));
            double onTwo = clock.Elapsed.TotalSeconds;
            Job merge = Start(bilp, "merge", folder);
            if (merge.Answer != whole.Answer)
                throw new InvalidOperationException($"{path}: the parts give {merge.Answer}, the whole {whole.Answer}.");

            double BySeconds(double span) => whole.Seconds / (split.Seconds + span + merge.Seconds);
            double[] Replayed(int machines) =>
            [
                BySeconds(Span(parts.Select(part => part.Seconds), machines)),
                whole.Work / (split.Work + Span(parts.Select(part => part.Work), machines)),
            ];
            double[] speedUps = [BySeconds(onTwo), .. Replayed(16), .. Replayed(256)];
            Console.WriteLine(string.Create(CultureInfo.InvariantCulture,
                $"| {name} | {whole.Seconds:F1} | {whole.Work:0.0e0} | ")
                + Cells([split.Seconds, parts.Sum(part => part.Seconds), parts.Max(part => part.Seconds), .. speedUps]));
            return speedUps;
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    /// <summary>When the last job ends, if each in turn goes to the machine that is free first.</summary>
    private static double Span(IEnumerable<double> jobs, int machines)
    {
        var ends = new double[machines];
        foreach (double job in jobs)
            ends[Array.IndexOf(ends, ends.Min())] += job;
        return ends.Max();
    }

    private static string Cells(IEnumerable<double> values) =>
        string.Join(' ', values.Select(value => value.ToString("F1", CultureInfo.InvariantCulture) + " |"));

    private static Job Start(string bilp, params string[] args)
    {
        var clock = Stopwatch.StartNew();
        using Process process = Process.Start(new ProcessStartInfo(bilp, [.. args, "--json"]) { RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        double seconds = clock.Elapsed.TotalSeconds;
        if (process.ExitCode != 0)
            throw new InvalidOperationException($"bilp {string.Join(' ', args)} ended with {process.ExitCode}.");
        using var json = JsonDocument.Parse(output);
        string Field(string name) => json.RootElement.TryGetProperty(name, out JsonElement value) ? value.GetRawText() : "";
        return new(seconds, json.RootElement.GetProperty("work").GetDouble(), $"{Field("status")} {Field("objective")}");
    }

    private sealed record Job(double Seconds, double Work, string Answer);
}
