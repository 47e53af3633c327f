using BinaryIlp.Formats.Dimacs;
using BinaryIlp.Formats.Lp;
using BinaryIlp.Formats.Mps;
using BinaryIlp.Formats.Opb;
using BinaryIlp.Formats.Text;

namespace BinaryIlp.Formats.Reading;

/// <summary>Reads a model in any of the formats, which it tells from the content.</summary>
internal static class ModelReader
{
    /// <summary>Reads a plain or gzipped stream to its end, and leaves it open.</summary>
    /// <exception cref="InputException">The input is not a model that can be solved.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static ModelFile Read(Stream stream, string fileName, CancellationToken cancellation = default)
    {
        Stream content = ArchiveStream.Open(stream, fileName);
        try
        {
            return Read(new Scanner(content, fileName, cancellation));
        }
        catch (InputException error) when (error.Line > 0 && content is ArchiveStream)
        {
            // Damage shows first as nonsense in the text. If the checksum is near, let it name the real cause.
            content.ReadAtLeast(new byte[1 << 22], 1 << 22, throwOnEndOfStream: false);
            throw;
        }
    }

    private static ModelFile Read(Scanner scanner)
    {
        FileFormat format = FormatDetector.Detect(scanner);
        ModelFile file = format switch
        {
            FileFormat.Opb => OpbReader.Read(scanner),
            FileFormat.Dimacs => DimacsReader.Read(scanner),
            FileFormat.Lp => LpReader.Read(scanner),
            _ => MpsReader.Read(scanner),
        };
        // lp_solve's own format can pass for OPB, but its variables are continuous.
        if (format == FileFormat.Opb && !file.IsStrictOpb && scanner.FileName.EndsWith(".lp", StringComparison.OrdinalIgnoreCase))
            scanner.Warn(new(1, 0), "this is not the CPLEX LP format; it was read as OPB, with every variable 0 or 1");
        return file with { Format = format, Warnings = scanner.Warnings };
    }
}
