using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace BinaryIlp.Benchmarks;

/// <summary>
/// Solves each instance whole, and then in parts. Sixteen parts that share the cores evenly are a slowed cluster of sixteen: each
/// sees the others' solutions when it would there. So their processor times can be replayed.
/// Arguments: the published command, and instances other than the usual.
/// </summary>
internal static partial class PartsBenchmark
{
    private const int LongestSolve = 600, MostAtOnce = 16;

    private static readonly string[] Instances =
    [
        "passes/modulo/jpeg_load-388.lp", "passes/modulo/stbtt_GetGlyphShape-84.lp", "corpus/miplib/misc07.opb",
        "contest/miplib2017/eil33-2.opb",
    ];

    public static int Run(string[] args)
    {
        string bilp = args.FirstOrDefault() ?? "out/bilp";
        string[] paths = args.Length > 1 ? args[1..] : Array.ConvertAll(Instances, name => $"../shared/{name}.gz");
        Console.WriteLine("| instance | one thread, s | split, s | 64 parts, s | longest, s "
            + "| 2 cores, real | 16 machines, simulated | 256 machines, estimated |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|--:|");
        List<double[]> rows = [.. paths.Select(path => Measure(bilp, path)).OfType<double[]>()];
        if (rows.Count == 0)
            return 1;
        Console.WriteLine($"| geometric mean of {rows.Count} | | | | | "
            + Cells(Enumerable.Range(0, rows[0].Length).Select(k => Math.Exp(rows.Average(row => Math.Log(row[k]))))));
        return 0;
    }

    /// <summary>Prints a row, and returns its speed-ups; null if one thread does not finish in time.</summary>
    private static double[]? Measure(string bilp, string path)
    {
        string name = Path.GetFileName(path).Split('.')[0];
        Job whole = Start(bilp, "solve", path, "--time-limit", $"{LongestSolve}");
        if (whole.WallSeconds >= LongestSolve)
        {
            Console.WriteLine($"| {name} | over {LongestSolve} | | | | | | |");
            return null;
        }
        Divided two = Divide(bilp, path, whole, 8, 2), sixteen = Divide(bilp, path, whole, 64, MostAtOnce);
        double[] speedUps =
        [
            whole.WallSeconds / two.WallSeconds,
            whole.Seconds / sixteen.Replay(16),
            whole.Seconds / Divide(bilp, path, whole, 256, MostAtOnce).Replay(256),
        ];
        Console.WriteLine(
            $"| {name} | " + Cells([whole.Seconds, sixteen.Split, sixteen.Parts.Sum(), sixteen.Parts.Max(), .. speedUps]));
        return speedUps;
    }

    private static Divided Divide(string bilp, string path, Job whole, int count, int atOnce)
    {
        string folder = Directory.CreateTempSubdirectory("parts").FullName;
        try
        {
            var clock = Stopwatch.StartNew();
            Job split = Start(bilp, "split", path, folder, "--parts", $"{count}");
            var parts = new double[count];
            var waiting = new ConcurrentQueue<int>(Enumerable.Range(0, count));
            void Work()
            {
                while (waiting.TryDequeue(out int k))
                    parts[k] = Start(bilp, "part", folder, $"{k + 1}").Seconds;
            }
            Task.WaitAll(Enumerable.Range(0, atOnce).Select(_ => Task.Factory.StartNew(Work, TaskCreationOptions.LongRunning)));
            Job merge = Start(bilp, "merge", folder);
            return merge.Answer == whole.Answer ? new(split.Seconds, parts, merge.Seconds, clock.Elapsed.TotalSeconds)
                : throw new InvalidOperationException($"{path}: the parts give {merge.Answer}, the whole {whole.Answer}.");
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static string Cells(IEnumerable<double> values) =>
        string.Join(' ', values.Select(value => value.ToString("F1", CultureInfo.InvariantCulture) + " |"));

    /// <summary>Runs under a shell, because .NET does not tell the processor time of a process that has ended.</summary>
    private static Job Start(string bilp, params string[] args)
    {
        var clock = Stopwatch.StartNew();
        string[] words = ["-c", "\"$@\" && times", "sh", bilp, .. args, "--json"];
        using Process process = Process.Start(new ProcessStartInfo("sh", words) { RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
            throw new InvalidOperationException($"bilp {string.Join(' ', args)} ended with {process.ExitCode}.");
        int end = output.LastIndexOf('}') + 1;
        static double Number(Group group) => double.Parse(group.Value, CultureInfo.InvariantCulture);
        double seconds = Duration().Matches(output[end..]).Sum(time => (60 * Number(time.Groups[1])) + Number(time.Groups[2]));
        using var json = JsonDocument.Parse(output[..end]);
        string Field(string name) => json.RootElement.TryGetProperty(name, out JsonElement value) ? value.GetRawText() : "";
        return new(seconds, clock.Elapsed.TotalSeconds, $"{Field("status")} {Field("objective")}");
    }

    [GeneratedRegex(@"(\d+)m([\d.]+)s")]
    private static partial Regex Duration();

    /// <param name="Seconds">Of the processor.</param>
    private sealed record Job(double Seconds, double WallSeconds, string Answer);

    private sealed record Divided(double Split, double[] Parts, double Merge, double WallSeconds)
    {
        /// <summary>When the merge ends, if each part in turn goes to the machine that is free first.</summary>
        public double Replay(int machines)
        {
            var ends = new double[machines];
            foreach (double part in Parts)
                ends[Array.IndexOf(ends, ends.Min())] += part;
            return Split + ends.Max() + Merge;
        }
    }
}
