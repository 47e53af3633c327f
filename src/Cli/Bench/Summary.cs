using static System.FormattableString;

namespace BinaryIlp.Cli.Bench;

/// <summary>Markdown tables of one run by family, and of several runs side by side.</summary>
internal static class Summary
{
    /// <summary>Keeps instances that take milliseconds from ruling the mean.</summary>
    private const double ShiftSeconds = 0.1;

    public static double MeanSeconds(IEnumerable<BenchRow> rows) =>
        Math.Max(0, Math.Exp(rows.Average(row => Math.Log(row.ChargedSeconds + ShiftSeconds))) - ShiftSeconds);

    public static void Write(TextWriter output, IReadOnlyList<BenchRow> rows)
    {
        WriteHeader(output,
            ["family", "count", "solved", "wrong", "crashed or hung", "mean s", "work", "gap left", "gap to known"]);
        foreach (var (family, members) in ByFamily(rows))
        {
            BenchRow[] open = [.. members.Where(IsOpen)];
            WriteRow(output,
            [
                family, Invariant($"{members.Length}"), Count(members, IsSolved), Count(members, IsWrong), Count(members, IsLost),
                Invariant($"{MeanSeconds(members):F3}"), Invariant($"{members.Sum(row => (double)row.Work):N0}"),
                MeanShare(open.Select(row => row.Gap)), GapToKnown(open),
            ]);
        }
    }

    /// <summary>Compares runs on the instances that they all have: a row for each family, then a row for each run.</summary>
    public static void Compare(TextWriter output, IReadOnlyList<BenchRow[]> runs)
    {
        output.WriteLine("Solved, and shifted geometric mean seconds:\n");
        WriteHeader(output, ["family", "count", .. runs.Select(run => run[0].Solver)]);
        foreach (var (family, members) in ByFamily(runs[0]))
        {
            HashSet<string> files = [.. members.Select(row => row.File)];
            IEnumerable<string> cells = runs.Select(run => Array.FindAll(run, row => files.Contains(row.File)))
                .Select(rows => Invariant($"{Count(rows, IsSolved)}, {MeanSeconds(rows):F3}"));
            WriteRow(output, [family, Invariant($"{members.Length}"), .. cells]);
        }

        // Gaps are only comparable over the same instances, so all runs are judged on those that the first left open.
        HashSet<string> open = [.. runs[0].Where(IsOpen).Select(row => row.File)];
        output.WriteLine(
            $"\nGaps are means over the {open.Count} optimisation instances that {runs[0][0].Solver} did not finish:\n");
        WriteHeader(output, ["run", "solved", "wrong", "crashed or hung", "mean s", "time ratio", "gap left", "gap to known"]);
        foreach (BenchRow[] run in runs)
        {
            BenchRow[] rows = Array.FindAll(run, row => open.Contains(row.File));
            WriteRow(output,
            [
                run[0].Solver, Count(run, IsSolved), Count(run, IsWrong), Count(run, IsLost), Invariant($"{MeanSeconds(run):F3}"),
                Invariant($"{MeanSeconds(run) / MeanSeconds(runs[0]):F2}"),
                MeanShare(rows.Select(row => row.Gap)), GapToKnown(rows),
            ]);
        }
    }

    public static bool IsWrong(BenchRow row) => row.Verdict == Verdict.Wrong;

    public static bool IsLost(BenchRow row) => row.Status is BenchStatus.Crashed or BenchStatus.Hung;

    private static bool IsSolved(BenchRow row) => row.Verdict == Verdict.Solved;

    private static bool IsOpen(BenchRow row) => !IsSolved(row) && (row.Sense != ObjectiveSense.None || row.Known is not null);

    private static IEnumerable<(string Family, BenchRow[] Members)> ByFamily(IReadOnlyList<BenchRow> rows) =>
        rows.GroupBy(row => row.Family).OrderBy(group => group.Key, StringComparer.Ordinal)
            .Select(group => (group.Key, group.ToArray())).Append(("all", [.. rows]));

    private static string Count(BenchRow[] rows, Func<BenchRow, bool> test) => Invariant($"{rows.Count(test)}");

    private static string GapToKnown(BenchRow[] rows) =>
        MeanShare(rows.Where(row => row.Known is not null).Select(row => row.GapToKnown));

    private static string MeanShare(IEnumerable<double> shares) =>
        shares.ToArray() is { Length: > 0 } all ? Invariant($"{100 * all.Average():F2}%") : "-";

    private static void WriteHeader(TextWriter output, string[] cells)
    {
        WriteRow(output, cells);
        output.WriteLine("|---" + string.Concat(Enumerable.Repeat("|--:", cells.Length - 1)) + "|");
    }

    private static void WriteRow(TextWriter output, string[] cells) => output.WriteLine($"| {string.Join(" | ", cells)} |");
}
