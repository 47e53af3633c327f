using System.Globalization;

namespace BinaryIlp.Formats;

/// <summary>Where each of the engine's rows stands in the file, and what it is called there.</summary>
internal sealed class FileRows(NameTable? names = null)
{
    private readonly List<int> lines = [];
    private readonly List<int> nameIndices = [];

    /// <summary>Rows may share a name, as the two halves of a range do.</summary>
    public NameTable Names { get; } = names ?? new();

    public void Add(int line, int nameIndex = -1)
    {
        if (nameIndex >= 0)
            SetName(lines.Count, nameIndex);
        lines.Add(line);
    }

    public void SetName(int row, int nameIndex)
    {
        while (nameIndices.Count <= row)
            nameIndices.Add(-1);
        nameIndices[row] = nameIndex;
    }

    /// <summary>Counted from 1, or 0 for a row that came from no file.</summary>
    public int Line(int row) => row < lines.Count ? lines[row] : 0;

    public int NameIndex(int row) => row < nameIndices.Count ? nameIndices[row] : -1;

    public string? Name(int row) => NameIndex(row) is >= 0 and int index ? Names.Text(index) : null;

    /// <summary>For messages: <c>row 'cap'</c> or <c>row 3</c>.</summary>
    public string Describe(int row) =>
        Name(row) is { } name ? $"row '{name}'" : "row " + (row + 1).ToString(CultureInfo.InvariantCulture);
}
