using System.Globalization;
using System.Text;
using System.Text.Json;
using BinaryIlp.Cli.Common;

namespace BinaryIlp.Cli.Bench;

/// <summary>A run on disk: CSV with a header, or a JSON array of objects with the same fields.</summary>
internal static class RunFile
{
    private static readonly (string Name, bool IsNumber, Func<BenchRow, object?> Get)[] Columns =
    [
        ("solver", false, row => row.Solver),
        ("file", false, row => row.File),
        ("status", false, row => row.Status),
        ("verdict", false, row => row.Verdict.ToString().ToLowerInvariant()),
        ("seconds", true, row => row.Seconds.ToString("F6", CultureInfo.InvariantCulture)),
        ("limit", true, row => row.Limit),
        ("work", true, row => row.Work),
        ("nodes", true, row => row.Nodes),
        ("sense", false, row => row.Sense.ToString().ToLowerInvariant()),
        ("objective", true, row => row.Objective),
        ("bound", true, row => row.Bound),
        ("known", true, row => row.Known),
        ("note", false, row => row.Note),
    ];

    private static readonly string[] Header = [.. Columns.Select(column => column.Name)];

    public static void Save(string path, IReadOnlyList<BenchRow> rows)
    {
        using var writer = new StreamWriter(path) { NewLine = "\n" };
        if (path.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
        {
            WriteJson(writer, rows);
            return;
        }
        writer.WriteLine(string.Join(',', Header));
        foreach (BenchRow row in rows)
            writer.WriteLine(ToCsv(row));
    }

    public static void WriteJson(TextWriter writer, IReadOnlyList<BenchRow> rows)
    {
        writer.Write('[');
        for (int i = 0; i < rows.Count; i++)
        {
            writer.Write(i == 0 ? "" : ",");
            JsonOutput json = new JsonOutput(writer).Begin();
            foreach (var (name, isNumber, get) in Columns)
                _ = isNumber ? json.Raw(name, Text(get(rows[i]))) : json.Text(name, Text(get(rows[i])));
            json.End();
        }
        writer.WriteLine(']');
    }

    public static List<BenchRow> Load(string path)
    {
        string text = File.ReadAllText(path);
        var rows = new List<BenchRow>();
        long line = 1;
        try
        {
            if (text.TrimStart().StartsWith('['))
            {
                using var document = JsonDocument.Parse(text);
                foreach (JsonElement element in document.RootElement.EnumerateArray())
                    rows.Add(FromCells(name => element.TryGetProperty(name, out JsonElement cell) ? cell.ToString() : null));
                return rows;
            }
            string[] lines = text.ReplaceLineEndings("\n").Split('\n');
            string[] header = SplitCsv(lines[0]);
            for (line = 2; line <= lines.Length; line++)
            {
                if (lines[line - 1].Length > 0)
                    rows.Add(FromCsv(lines[line - 1], header));
            }
            return rows;
        }
        catch (Exception failure) when (failure is JsonException or FormatException or OverflowException or ArgumentException
            or InvalidOperationException)
        {
            line = (failure as JsonException)?.LineNumber + 1 ?? line;
            throw new FormatException($"{path}:{line}:1: not a run of `bilp bench`: {failure.Message}");
        }
    }

    public static string ToCsv(BenchRow row) => string.Join(',', Columns.Select(column =>
    {
        string cell = (Text(column.Get(row)) ?? "").ReplaceLineEndings(" ");
        return cell.AsSpan().ContainsAny(',', '"') ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell;
    }));

    public static BenchRow FromCsv(string line, string[]? header = null)
    {
        string[] cells = SplitCsv(line);
        return FromCells(name => cells.ElementAtOrDefault(Array.IndexOf(header ?? Header, name)));
    }

    private static string? Text(object? value) => value is null ? null : Convert.ToString(value, CultureInfo.InvariantCulture);

    private static BenchRow FromCells(Func<string, string?> find)
    {
        string Cell(string name) => find(name) ?? throw new FormatException($"the field '{name}' is missing.");
        return new()
        {
            Solver = Cell("solver"),
            File = Cell("file"),
            Status = Cell("status"),
            Verdict = Enum.Parse<Verdict>(Cell("verdict"), ignoreCase: true),
            Seconds = double.Parse(Cell("seconds"), CultureInfo.InvariantCulture),
            Limit = double.Parse(Cell("limit"), CultureInfo.InvariantCulture),
            Work = long.Parse(Cell("work"), CultureInfo.InvariantCulture),
            Nodes = long.Parse(Cell("nodes"), CultureInfo.InvariantCulture),
            Sense = Enum.Parse<ObjectiveSense>(Cell("sense"), ignoreCase: true),
            Objective = Decimals.Parse(Cell("objective")),
            Bound = Decimals.Parse(Cell("bound")),
            Known = Decimals.Parse(Cell("known")),
            Note = Cell("note"),
        };
    }

    private static string[] SplitCsv(string line)
    {
        List<StringBuilder> cells = [new()];
        bool quoted = false;
        for (int i = 0; i < line.Length; i++)
        {
            if (line[i] == ',' && !quoted)
                cells.Add(new());
            else if (line[i] != '"')
                cells[^1].Append(line[i]);
            else if (quoted && i + 1 < line.Length && line[i + 1] == '"')
                cells[^1].Append(line[++i]);
            else
                quoted = !quoted;
        }
        return [.. cells.Select(cell => cell.ToString())];
    }
}
