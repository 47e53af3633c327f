using BinaryIlp.Formats.Text;
using SharpCompress.Compressors;
using SharpCompress.Compressors.BZip2;
using SharpCompress.Compressors.Xz;

namespace BinaryIlp.Cli.Common;

/// <summary>The decoders that the library does without. SharpCompress is loaded only when one is asked for.</summary>
internal static class Decoders
{
    /// <summary>A decoder for the next of the archives that stand back to back in the stream.</summary>
    public static Stream Open(ArchiveKind kind, Stream packed) => kind == ArchiveKind.Xz
        ? new XZStream(packed)
        : BZip2Stream.Create(packed, CompressionMode.Decompress, decompressConcatenated: false, leaveOpen: true);
}
