using System.IO.Compression;

namespace BinaryIlp.Formats.Text;

internal enum ArchiveKind
{
    Gzip,
    Bzip2,
    Xz,
}

/// <summary>
/// The content of a compressed stream. Damage, truncation and endless expansion end in an <see cref="InputException"/>.
/// </summary>
internal sealed class ArchiveStream : ReadOnlyStream
{
    private readonly PeekableStream packed;
    private readonly string fileName;
    private readonly ArchiveKind kind;
    private readonly Func<ArchiveKind, Stream, Stream>? otherDecoders;
    private Stream? decoder;
    private long expanded;
    private bool finished;

    private ArchiveStream(
        PeekableStream packed, string fileName, ArchiveKind kind, Func<ArchiveKind, Stream, Stream>? otherDecoders) =>
        (this.packed, this.fileName, this.kind, this.otherDecoders) = (packed, fileName, kind, otherDecoders);

    /// <summary>A whole gzip member that holds the text "end".</summary>
    private static ReadOnlySpan<byte> EndMember =>
        [31, 139, 8, 0, 0, 0, 0, 0, 2, 3, 75, 205, 75, 1, 0, 177, 51, 252, 0, 3, 0, 0, 0];

    /// <summary>
    /// The stream's content, unpacked if its first bytes are those of an archive. The library knows gzip; the command
    /// brings decoders for the rest. Disposing of the result disposes of the stream.
    /// </summary>
    public static Stream Open(Stream stream, string fileName, Func<ArchiveKind, Stream, Stream>? otherDecoders = null)
    {
        if (stream is ArchiveStream)
            return stream;
        var source = new PeekableStream(stream);
        ArchiveKind? kind = source.Peek(6) switch
        {
            [0x1F, 0x8B, ..] => ArchiveKind.Gzip,
            [(byte)'B', (byte)'Z', (byte)'h', >= (byte)'1' and <= (byte)'9', 0x31 or 0x17, 0x41 or 0x72] => ArchiveKind.Bzip2,
            [0xFD, (byte)'7', (byte)'z', ..] => ArchiveKind.Xz,
            [(byte)'P', (byte)'K', 3, 4, ..] => throw new InputException(fileName, "this is a zip archive; unpack it first"),
            [0x28, 0xB5, 0x2F, 0xFD, ..] => throw new InputException(fileName, "this is a zstd archive; unpack it first"),
            [0x5D, 0, 0, ..] => throw new InputException(fileName, "this is an lzma archive; unpack it first"),
            _ => null,
        };
        if (kind is not (null or ArchiveKind.Gzip) && otherDecoders is null)
            throw new InputException(fileName, $"this is compressed with {Name(kind.Value)}; unpack it first");
        return kind is null ? source : new ArchiveStream(source, fileName, kind.Value, otherDecoders);
    }

    public override int Read(Span<byte> buffer)
    {
        if (finished || buffer.IsEmpty)
            return 0;
        int count;
        try
        {
            decoder ??= kind == ArchiveKind.Gzip ? OpenGzip() : otherDecoders!(kind, packed);
            count = decoder.Read(buffer);
            if (count == 0 && kind == ArchiveKind.Gzip)
                ConfirmEndOfGzip();
            while (count == 0 && kind != ArchiveKind.Gzip && HasNextMember())
                count = (decoder = otherDecoders!(kind, packed)).Read(buffer);
        }
        catch (Exception error) when (error is not (OutOfMemoryException or OperationCanceledException))
        {
            // Decoders report damage with exceptions of many types.
            throw new InputException(fileName, $"the {Name(kind)} archive is cut short or damaged");
        }
        finished = count == 0;
        expanded += count;
        if (expanded > Limits.ExpandedBytes + Limits.ExpansionRatio * packed.BytesRead)
        {
            throw new InputException(
                fileName, $"the archive expands past the limit of {Limits.ExpansionRatio} times its size; unpack it first");
        }
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            decoder?.Dispose();
            packed.Dispose();
        }
        base.Dispose(disposing);
    }

    private static string Name(ArchiveKind kind) => kind == ArchiveKind.Gzip ? "gzip" : kind == ArchiveKind.Xz ? "xz" : "bzip2";

    // A method of its own, so that a plain file does not load the compression assembly.
    private GZipStream OpenGzip() => new(packed, CompressionMode.Decompress, leaveOpen: true);

    // Parallel compressors write several archives back to back, and xz allows zeros between them.
    private bool HasNextMember()
    {
        while (packed.Peek(1) is [0])
            packed.Skip(1);
        return !packed.Peek(1).IsEmpty;
    }

    // GZipStream takes the end of its input for the end of the archive, unless a process-wide switch is set. So feed it one
    // more member, which decodes only if the last one was whole.
    private void ConfirmEndOfGzip()
    {
        packed.Insert(EndMember);
        Span<byte> text = stackalloc byte[4];
        if (!text[..decoder!.ReadAtLeast(text, text.Length, throwOnEndOfStream: false)].SequenceEqual("end"u8))
            throw new InvalidDataException();
    }
}
