using System.Globalization;

namespace BinaryIlp.Formats;

/// <summary>
/// Bad input. <see cref="Exception.Message"/> is ready to print: <c>FILE:LINE:COLUMN: cause</c> and the line with a mark
/// under the column, or <c>FILE: cause</c> where no line is to blame.
/// </summary>
internal sealed class InputException(string file, int line, int column, string cause, string? excerpt = null)
    : FormatException(Describe(file, line, column, cause) + (excerpt is null ? "" : "\n" + excerpt))
{
    private readonly (string File, string? Excerpt) source = (file, excerpt);

    public InputException(string file, string cause)
        : this(file, 0, 0, cause)
    {
    }

    /// <summary>Counted from 1, or 0 when the file as a whole is at fault.</summary>
    public int Line { get; } = line;

    public int Column { get; } = column;

    public string Cause { get; } = cause;

    public InputException Adding(string remark) => new(source.File, Line, Column, $"{Cause}; {remark}", source.Excerpt);

    public static string Describe(string file, int line, int column, string cause) =>
        line == 0 ? $"{file}: {cause}" : string.Create(CultureInfo.InvariantCulture, $"{file}:{line}:{column}: {cause}");
}
