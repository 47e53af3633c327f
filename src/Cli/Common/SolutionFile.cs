using System.Text;
using System.Text.Json;
using BinaryIlp.Formats;
using BinaryIlp.Formats.Solutions;
using BinaryIlp.Formats.Text;

namespace BinaryIlp.Cli.Common;

/// <summary>Reads a solution in any of its forms: competition lines, our JSON, or a table of names and values.</summary>
internal static class SolutionFile
{
    public static ClaimedSolution Read(string path, ModelFile file)
    {
        using Stream stream = InputFile.Open(path);
        var scanner = new Scanner(stream, InputFile.DisplayName(path));
        return StartsWithBrace(scanner) ? ReadJson(scanner)
            : SolutionTable.IsNext(scanner, file.Variables) ? SolutionTable.Read(scanner, file.Variables)
            : ClaimedSolution.Read(scanner, file);
    }

    private static bool StartsWithBrace(Scanner scanner)
    {
        scanner.Lines.KeepsLines = true;
        while (!scanner.SkipBlanks() && scanner.NextLine())
            continue;
        bool brace = scanner.Current == '{';
        scanner.Rewind();
        return brace;
    }

    /// <summary>Reads what <c>bilp solve --json</c> prints.</summary>
    private static ClaimedSolution ReadJson(Scanner scanner)
    {
        Rational Number(JsonElement element, string name) =>
            NumberParser.TryParseWord(Encoding.UTF8.GetBytes(element.GetRawText()), out Rational value, out _) ? value
            : throw new InputException(scanner.FileName, $"the value of '{name}' is not a number");

        var text = new StringBuilder();
        while (scanner.NextLine())
            text.Append(NameTable.Decode(scanner.Rest)).Append('\n');
        try
        {
            using var document = JsonDocument.Parse(text.ToString());
            JsonElement root = document.RootElement;
            if (!root.TryGetProperty("solution", out JsonElement solution) || solution.ValueKind != JsonValueKind.Object)
                throw new InputException(scanner.FileName, "there is no 'solution' object, so no solution");
            bool claimsValue = root.TryGetProperty("objective", out JsonElement objective)
                && objective.ValueKind != JsonValueKind.Null;
            return new(
                [.. solution.EnumerateObject().Select(entry => (entry.Name, Number(entry.Value, entry.Name)))],
                claimsValue ? Number(objective, "objective") : null);
        }
        catch (JsonException error)
        {
            throw new InputException(scanner.FileName, (int)(error.LineNumber ?? 0) + 1, (int)(error.BytePositionInLine ?? 0) + 1,
                "this is not valid JSON");
        }
    }
}
