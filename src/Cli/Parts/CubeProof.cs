using System.Globalization;
using System.Numerics;
using System.Text;
using BinaryIlp.BranchAndBound;

namespace BinaryIlp.Cli.Parts;

/// <summary>
/// Restates the proof of a cube as steps about the whole model. A new variable a says that the cube holds, and each row R of the
/// proof becomes a row that is R when a is true, and has ¬a as its only other term. Adding, dividing and saturating keep that
/// form, so <c>pol</c> rules stand as they are. A row that is stated gains a multiple of ¬a that satisfies it; its negation then
/// makes a true, and propagation goes as it did. The contradiction at the end has become ¬a.
/// </summary>
internal sealed class CubeProof(Problem problem, TextWriter output)
{
    /// <summary>The engine numbers its own variables from 1.</summary>
    public const string Guard = "_y0";

    /// <summary>The label of the row "cost ≤ the best − 1".</summary>
    public const string Cutoff = "@best";

    /// <summary>The model's own rows. The cube's unit rows come after them in its proof.</summary>
    public long RowCount { get; } =
        problem.RowCount + Enumerable.Range(0, problem.RowCount).Count(row => problem.Sense(row) == RowSense.Equal);

    /// <summary>The label of the row "a → the cube's literal at this place", from 1.</summary>
    public static string Unit(long place) => $"@u{place}";

    /// <param name="best">The cost of the solution behind <see cref="Cutoff"/>. No solution in the proof is cheaper.</param>
    public void Restate(string path, BigInteger? best)
    {
        foreach (string line in File.ReadLines(path, Encoding.UTF8).Skip(2))
        {
            string[] words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            int start = words[0][0] == '@' ? 1 : 0;
            switch (words[start])
            {
                case "pol":
                    WriteLine(words.Select((word, k) =>
                        IsUnitId(word) && !TakesNumber(words[k + 1]) ? Unit(Id(word) - RowCount) : word));
                    break;
                case "rup" or "red" or "pbc":
                    WriteGuarded(words, start + 1);
                    if (words[^1] == "subproof") // Without a, the assumption is what the steps expect.
                        output.WriteLine($"pol -1 {Guard} w ;");
                    break;
                case "qed":
                    output.WriteLine("rup >= 1 ;\nqed : -1 ;");
                    break;
                case "del": // The next cube needs the model's rows.
                    if (Array.Exists(words, word => word[0] == '@'))
                        WriteLine(words.Where(word => !char.IsAsciiDigit(word[0])));
                    break;
                case "soli":
                    BigInteger cost = problem.Cost([.. words[(start + 1)..^1].Select(word => word[0] != '~')]);
                    output.WriteLine($"{words[0]} pol {Cutoff} {cost - best} - ;");
                    break;
                case "conclusion": // It may rest on a bound that meets the cutoff, and not on a contradiction.
                    if (best is not null && words is [_, "BOUNDS", _, ":", var id, ..])
                        output.WriteLine($"pol {id} {Cutoff} + ;");
                    return;
                case "output":
                    break;
                default:
                    throw new InvalidOperationException($"{path}: the rule '{words[start]}' cannot be joined.");
            }
        }
    }

    private static bool TakesNumber(string word) => word is "*" or "d" or "-" or "c" or "n" or "m";

    private static long Id(string word) => long.TryParse(word, CultureInfo.InvariantCulture, out long id) ? id : 0;

    private bool IsUnitId(string word) => char.IsAsciiDigit(word[0]) && Id(word) > RowCount;

    /// <summary>The row's terms are pairs of words from <paramref name="first"/> on.</summary>
    private void WriteGuarded(string[] words, int first)
    {
        int relation = Array.IndexOf(words, ">=");
        BigInteger degree = BigInteger.Parse(words[relation + 1], CultureInfo.InvariantCulture);
        for (int k = first; k < relation; k += 2)
            degree -= words[k][0] == '-' ? BigInteger.Parse(words[k], CultureInfo.InvariantCulture) : 0;
        words[relation] = $"{BigInteger.Max(degree, 1)} ~{Guard} >=";
        WriteLine(words);
    }

    private void WriteLine(IEnumerable<string> words) => output.WriteLine(string.Join(' ', words));
}
