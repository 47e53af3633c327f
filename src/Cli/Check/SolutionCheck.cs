using System.Text;
using System.Text.Json;
using BinaryIlp.Cli.Common;
using BinaryIlp.Formats;
using BinaryIlp.Formats.Solutions;
using BinaryIlp.Formats.Text;

namespace BinaryIlp.Cli.Check;

internal static class SolutionCheck
{
    /// <summary>Returns an <see cref="ExitCode"/>.</summary>
    public static int Run(string modelPath, string solutionPath, TextWriter output)
    {
        if (modelPath == "-" && solutionPath == "-")
            throw new UsageException("The model and the solution cannot both come from standard input.");
        ModelFile file = InputFile.ReadModel(modelPath);
        foreach (string warning in file.Warnings)
            Console.Error.WriteLine(warning);

        using Stream stream = InputFile.Open(solutionPath);
        var scanner = new Scanner(stream, InputFile.DisplayName(solutionPath));
        ClaimedSolution claim = StartsWithBrace(scanner) ? ReadJson(scanner) : ClaimedSolution.Read(scanner, file);
        (bool holds, string verdict) = SolutionChecker.Check(file, InputFile.DisplayName(modelPath), claim);
        output.WriteLine((holds ? "VALID: " : "INVALID: ") + verdict);
        return holds ? ExitCode.Answered : ExitCode.Rejected;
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
        ExactDecimal Number(JsonElement element, string name) =>
            NumberParser.TryParseWord(Encoding.UTF8.GetBytes(element.GetRawText()), out ExactDecimal value, out _) ? value
            : throw new InputException(scanner.FileName, $"the value of '{name}' is not a number");

        var text = new StringBuilder();
        while (scanner.NextLine())
            text.Append(NameTable.Decode(scanner.Rest)).Append('\n');
        try
        {
            using var document = JsonDocument.Parse(text.ToString());
            JsonElement root = document.RootElement;
            if (!root.TryGetProperty("solution", out JsonElement solution) || solution.ValueKind != JsonValueKind.Object)
                throw new InputException(scanner.FileName, "there is no 'solution' object, so no solution to check");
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
