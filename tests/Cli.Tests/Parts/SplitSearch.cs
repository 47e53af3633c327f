using System.Globalization;
using System.Numerics;
using System.Text.Json;

namespace BinaryIlp.Cli.Tests.Parts;

/// <summary>A model and its folder, worked on through the command.</summary>
internal sealed class SplitSearch : IDisposable
{
    public SplitSearch(string text, string name = "model.opb") => Model = Scratch.Write(name, text);

    public Scratch Scratch { get; } = new();

    public string Model { get; }

    public string Folder => Scratch["search"];

    /// <summary>Weights that are close to the values make a tree of some thousand nodes.</summary>
    public static string Knapsacks(int seed, int items = 24)
    {
        var random = new Random(seed);
        int[][] weights =
            [.. Enumerable.Range(0, 3).Select(_ => Enumerable.Range(0, items).Select(_ => random.Next(20, 200)).ToArray())];
        string Sum(Func<int, int> coefficient) =>
            string.Concat(Enumerable.Range(0, items).Select(j => $"{coefficient(j)} x{j + 1} "));
        return $"min: {Sum(j => -weights.Sum(row => row[j]) - random.Next(20))};\n"
            + string.Concat(weights.Select(row => $"{Sum(j => -row[j])}>= {-row.Sum() / 2} ;\n"));
    }

    public static Ran Succeed(params object[] words)
    {
        Ran ran = Bilp.Run(
            [.. words.SelectMany(word => word as string[] ?? [Convert.ToString(word, CultureInfo.InvariantCulture)])]);
        Assert.True(ran.ExitCode == 0, ran.Output + ran.Error);
        return ran;
    }

    public static BigInteger? Number(JsonElement answer, string name) =>
        answer.GetProperty(name) is { ValueKind: JsonValueKind.Number } value
            ? BigInteger.Parse(value.GetRawText(), CultureInfo.InvariantCulture) : null;

    public static string Status(JsonElement answer) => answer.GetProperty("status").GetString();

    public static int[] Missing(JsonElement answer) =>
        [.. answer.GetProperty("missing").EnumerateArray().Select(part => part.GetInt32())];

    public SplitSearch Split(int parts, long work, params string[] options)
    {
        Succeed("split", Model, Folder, "--parts", parts, "--work-limit", work, options);
        return this;
    }

    public JsonElement Part(int number, params object[] options) => Succeed(["part", Folder, number, "--json", .. options]).Json;

    public JsonElement Merge() => Succeed("merge", Folder, "--json").Json;

    public SplitSearch Finish()
    {
        Array.ForEach(Missing(Merge()), part => Part(part));
        return this;
    }

    /// <summary>The checker's verdict on the joined proof.</summary>
    public string Verdict()
    {
        Succeed("merge", Folder, "--proof", Scratch["proof"]);
        return Succeed("check", Model, "--proof", Scratch["proof"]).LinesOf('s').Single();
    }

    public string[] Files(string subfolder, string pattern = "*") =>
        [.. Directory.GetFiles(Path.Combine(Folder, subfolder), pattern).Order(StringComparer.Ordinal)];

    public void Dispose() => Scratch.Dispose();
}
