using System.Text;

namespace BinaryIlp.Formats.Text;

/// <summary>
/// Cuts a stream into lines of UTF-8 or legacy bytes, whatever its encoding and line endings, without copying them.
/// </summary>
internal sealed class LineReader
{
    private const int FirstBufferBytes = 1 << 16;

    private readonly Stream stream;
    private readonly string fileName;
    private readonly CancellationToken cancellation;
    private int filled;
    private int next;
    private int firstBufferedLine = 1;
    private bool exhausted;

    public LineReader(Stream source, string fileName, CancellationToken cancellation)
    {
        (this.fileName, this.cancellation) = (fileName, cancellation);
        var start = new PeekableStream(source);
        (Encoding? encoding, int mark) = start.Peek(4) switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (null, 3),
            [0xFF, 0xFE, 0, 0] => (Encoding.UTF32, 4),
            [0, 0, 0xFE, 0xFF] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            [not 0, 0, not 0, 0] => (Encoding.Unicode, 0),
            [0, not 0, 0, not 0] => (Encoding.BigEndianUnicode, 0),
            _ => ((Encoding?)null, 0),
        };
        start.Skip(mark);
        IsPlain = encoding is null && mark == 0;
        stream = encoding is null ? start : Encoding.CreateTranscodingStream(start, encoding, Encoding.UTF8, leaveOpen: true);
    }

    /// <summary>
    /// Holds the line from <see cref="Start"/> up to <see cref="End"/>, where a line feed or carriage return stands.
    /// </summary>
    public byte[] Buffer { get; private set; } = new byte[FirstBufferBytes];

    public int Start { get; private set; }

    public int End { get; private set; }

    /// <summary>Counted from 1. After the last line, it and the line itself stay as they were.</summary>
    public int Number { get; private set; }

    public long BytesRead { get; private set; }

    /// <summary>So far there was no byte-order mark, wide encoding, Control-Z or lone carriage return.</summary>
    public bool IsPlain { get; private set; }

    /// <summary>While set, no line is dropped, so that <see cref="Rewind"/> works.</summary>
    public bool KeepsLines { get; set; }

    public void Rewind() => (next, Number, Start, End, KeepsLines) = (0, 0, 0, 0, false);

    public bool MoveNext()
    {
        int searched = 0;
        while (true)
        {
            int found = Buffer.AsSpan(next + searched, filled - next - searched).IndexOfAny((byte)'\n', (byte)'\r');
            int end = found < 0 ? filled : next + searched + found;
            // A carriage return at the end of the buffer may be the first half of a line ending.
            if (exhausted || (found >= 0 && (Buffer[end] == '\n' || end + 1 < filled)))
                return next < filled && Take(end);
            searched = end - next;
            Fill();
            searched = Math.Min(searched, filled - next);
        }
    }

    /// <summary>An earlier line, if the buffer still has it.</summary>
    public bool TryGetLine(int number, out ReadOnlySpan<byte> line)
    {
        line = number == Number ? Buffer.AsSpan(Start, End - Start) : default;
        if (number == Number || number < firstBufferedLine)
            return number == Number;
        ReadOnlySpan<byte> rest = Buffer.AsSpan(0, Start);
        for (int n = firstBufferedLine; n <= number && rest.IndexOfAny((byte)'\n', (byte)'\r') is >= 0 and int length; n++)
        {
            line = rest[..length];
            rest = rest[(length + (rest[length..].StartsWith("\r\n"u8) ? 2 : 1))..];
        }
        return true;
    }

    private bool Take(int end)
    {
        if (Number == int.MaxValue)
            throw new InputException(fileName, "the file has more lines than can be counted");
        (Start, End, next) = (next, end, Math.Min(end + 1, filled));
        Number++;
        if (end == filled)
            Buffer[end] = (byte)'\n';
        else if (Buffer[end] == '\r' && next < filled && Buffer[next] == '\n')
            next++;
        else if (Buffer[end] == '\r')
            IsPlain = false;
        return true;
    }

    private void Fill()
    {
        cancellation.ThrowIfCancellationRequested();
        if (filled == Buffer.Length - 1)
            MakeRoom();
        int count = stream.Read(Buffer.AsSpan(filled, Math.Min(Buffer.Length - 1 - filled, 4 * FirstBufferBytes)));
        int zero = Buffer.AsSpan(filled, count).IndexOf((byte)0);
        if (zero >= 0)
        {
            ReadOnlySpan<byte> before = Buffer.AsSpan(next, filled + zero - next);
            throw new InputException(
                fileName,
                Number + 1 + before.Count((byte)'\n'),
                before.Length - before.LastIndexOf((byte)'\n'),
                "a zero byte: the file is damaged, or is not text");
        }
        filled += count;
        BytesRead += count;
        exhausted = count == 0;
        // Files from DOS end in Control-Z.
        while (exhausted && filled > next && Buffer[filled - 1] == 0x1A)
            (filled, IsPlain) = (filled - 1, false);
    }

    // The current line stays, for a message about the end of the file.
    private void MakeRoom()
    {
        int dropped = KeepsLines ? 0 : Start;
        if (filled - dropped >= Limits.LineBytes)
            throw new InputException(
                fileName, Number + 1, 1, $"the line is longer than the limit of {Limits.LineBytes >> 20} MiB");
        byte[] target = filled - dropped > Buffer.Length / 2
            ? new byte[Math.Min(2 * Buffer.Length, Limits.LineBytes + 1)] : Buffer;
        Buffer.AsSpan(dropped, filled - dropped).CopyTo(target);
        (Buffer, filled, next, Start, End) = (target, filled - dropped, next - dropped, Start - dropped, End - dropped);
        if (dropped > 0)
            firstBufferedLine = Number;
    }
}
