using System.Security;
using System.Text;
using static System.FormattableString;

namespace BinaryIlp.Cli.Bench;

/// <summary>For each run, how many instances (across) it solves if each may take a given time (up, on a log scale).</summary>
internal static class CactusPlot
{
    private const double Left = 70, Right = 620, Top = 20, Bottom = 400, LeastSeconds = 1e-4;
    private static readonly string[] Colours = ["#d55e00", "#0072b2", "#56b4e9", "#009e73", "#cc79a7", "#e69f00", "#000000"];

    public static string Draw(IReadOnlyList<BenchRow[]> runs)
    {
        int count = runs.Max(run => run.Length);
        double low = Math.Log10(LeastSeconds);
        double high = Math.Max(low + 1, Math.Ceiling(Math.Log10(runs.Max(run => run.Max(row => row.Limit)))));
        double X(int solved) => Left + (Right - Left) * solved / count;
        double Y(double seconds) => Bottom - (Bottom - Top) * (Math.Log10(Math.Max(seconds, LeastSeconds)) - low) / (high - low);

        var svg = new StringBuilder();
        void Add(FormattableString element) => svg.Append(Invariant(element)).Append('\n');

        double height = Math.Max(Bottom + 50, Top + 20 * (runs.Count + 1));
        Add($"""<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 860 {height}" font-family="sans-serif" font-size="13">""");
        Add($"""<title>Instances solved within a time</title><rect width="100%" height="100%" fill="white"/>""");
        for (double power = low; power <= high; power++)
        {
            double seconds = Math.Pow(10, power), y = Y(seconds);
            Add($"""<path d="M{Left} {y:F1}H{Right}" stroke="#ddd"/>""");
            Add($"""<text x="{Left - 8}" y="{y + 4:F1}" text-anchor="end">{seconds:0.####}</text>""");
        }
        for (int solved = 0, step = TickStep(count); solved <= count; solved += step)
        {
            Add($"""<path d="M{X(solved):F1} {Top}V{Bottom}" stroke="#ddd"/>""");
            Add($"""<text x="{X(solved):F1}" y="{Bottom + 18}" text-anchor="middle">{solved}</text>""");
        }
        Add($"""<text x="{(Left + Right) / 2}" y="{Bottom + 40}" text-anchor="middle">instances solved, of {count}</text>""");
        Add($"""<text transform="translate(14 {(Top + Bottom) / 2}) rotate(-90)" text-anchor="middle">seconds</text>""");

        for (int i = 0; i < runs.Count; i++)
        {
            double[] times = [.. runs[i].Where(row => row.Verdict == Verdict.Solved).Select(row => row.Seconds).Order()];
            string points = string.Join(' ', times.Select((seconds, k) => Invariant($"{X(k + 1):F1},{Y(seconds):F1}")));
            string dashes = i < Colours.Length ? "none" : Invariant($"{3 * (i / Colours.Length)} 3");
            string stroke =
                $"""fill="none" stroke="{Colours[i % Colours.Length]}" stroke-width="2" stroke-dasharray="{dashes}" """;
            double y = Top + 10 + 20 * i;
            Add($"""<polyline points="{points}" {stroke}/><path d="M{Right + 15} {y}h24" {stroke}/>""");
            Add($"""<text x="{Right + 45}" y="{y + 4}">{SecurityElement.Escape(runs[i][0].Solver)} ({times.Length})</text>""");
        }
        return svg.Append("</svg>\n").ToString();
    }

    private static int TickStep(int count) =>
        count <= 10 ? 1 : count <= 20 ? 2 : count <= 50 ? 5 : 10 * TickStep((count + 9) / 10);
}
