namespace BinaryIlp.Formats;

/// <summary>Reads a model in any of the formats, which it tells from the content.</summary>
internal static class ModelReader
{
    /// <summary>Reads a plain or gzipped stream to its end, and leaves it open.</summary>
    /// <exception cref="InputException">The input is not a model that can be solved.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static ModelFile Read(Stream stream, string fileName, CancellationToken cancellation = default)
    {
        var scanner = new Scanner(ArchiveStream.Open(stream, fileName), fileName, cancellation);
        return OpbReader.Read(scanner) with { Warnings = scanner.Warnings };
    }
}
