namespace BinaryIlp.Checker.Text;

internal enum Source
{
    Formula,
    Proof,
}

/// <summary>The place at which checking stopped, and why.</summary>
internal sealed class CheckException(Source file, long line, long column, string reason) : Exception(reason)
{
    public Source File { get; } = file;

    public long Line { get; } = line;

    public long Column { get; } = column;
}
