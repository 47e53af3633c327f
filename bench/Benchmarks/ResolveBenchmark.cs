using System.Diagnostics;

namespace BinaryIlp.Benchmarks;

/// <summary>
/// A series of what-if questions to each model, with and without <see cref="SolveOptions.Previous"/>. Three assumptions hold at a
/// time, and each solve replaces the oldest. An assumption takes back one choice of the model's first solution, which some
/// solution can do without. Every fiftieth solve also forbids three choices together.
/// </summary>
internal static class ResolveBenchmark
{
    private const int Window = 3, RowInterval = 50, MostChoices = 40;

    /// <summary>
    /// Solves without <see cref="SolveOptions.Previous"/> do not depend on each other, so only every tenth is timed.
    /// </summary>
    private const int PlainInterval = 10;

    public static int Run(string[] args)
    {
        if (args is not [var first, _, ..] || !int.TryParse(first, out int count) || count < PlainInterval)
        {
            Console.Error.WriteLine($"Usage: resolve SOLVES FILE...   (at least {PlainInterval} solves)");
            return 2;
        }
        Console.WriteLine("| model | ms a solve, plain | with `Previous` | times faster | the same in work |");
        Console.WriteLine("|---|--:|--:|--:|--:|");
        Measure(args[1], 2 * PlainInterval);
        foreach (string path in args[1..])
            Console.WriteLine(Measure(path, count));
        return 0;
    }

    private static string Measure(string path, int count)
    {
        using FileStream stream = File.OpenRead(path);
        ImportedModel file = ImportedModel.Read(stream, path);
        Model model = file.Model;
        Result previous = model.Solve();
        var random = new Random(1);
        Variable[] choices =
        [
            .. file.Variables.Values.Where(one => one.Variables is [var only] && previous[only]).Select(one => one.Variables[0])
                .OrderBy(_ => random.Next()).Where(choice => model.Solve(new() { Assumptions = [!choice] }).HasSolution)
                    .Take(MostChoices),
        ];
        Queue<Variable> assumptions = [];
        (TimeSpan plainTime, TimeSpan time, double plainWork, double work) = (default, default, 0, 0);
        for (int solve = 1; solve <= count; solve++)
        {
            if (assumptions.Count == Window)
                assumptions.Dequeue();
            assumptions.Enqueue(!choices[random.Next(choices.Length)]);
            if (solve % RowInterval == 0)
                model.AddAtMost(2, choices.OrderBy(_ => random.Next()).Take(3));
            long start = Stopwatch.GetTimestamp();
            previous = model.Solve(new() { Assumptions = [.. assumptions], Previous = previous });
            (time, work) = (time + Stopwatch.GetElapsedTime(start), work + previous.Work);
            if (solve % PlainInterval != 0)
                continue;
            start = Stopwatch.GetTimestamp();
            Result plain = model.Solve(new() { Assumptions = [.. assumptions] });
            (plainTime, plainWork) = (plainTime + Stopwatch.GetElapsedTime(start), plainWork + plain.Work);
            if ((plain.Status, plain.Objective) != (previous.Status, previous.Objective))
                throw new InvalidOperationException($"Solve {solve} of {path} gives {plain}, but {previous} with Previous.");
        }
        int sampled = count / PlainInterval;
        (double without, double with) = (plainTime.TotalMilliseconds / sampled, time.TotalMilliseconds / count);
        string name = $"{Path.GetFileName(Path.GetDirectoryName(path))}/{Path.GetFileName(path).Split('.')[0]}";
        return FormattableString.Invariant(
            $"| {name} | {without:F1} | {with:F1} | {without / with:F1} | {plainWork / sampled / (work / count):F1} |");
    }
}
