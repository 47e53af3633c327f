namespace BinaryIlp.Formats.Text;

/// <summary>Lets the next bytes of any stream, a pipe too, be seen before they are read. It owns the stream.</summary>
internal sealed class PeekableStream(Stream inner) : ReadOnlyStream
{
    private ReadOnlyMemory<byte> ahead;

    public long BytesRead { get; private set; }

    /// <summary>The xz decoder finds its padding by this.</summary>
    public override long Position => BytesRead;

    /// <summary>The next bytes: fewer than asked for only at the end.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        if (ahead.Length < count)
        {
            var more = new byte[count];
            ahead.CopyTo(more);
            int missing = count - ahead.Length;
            ahead = more.AsMemory(
                0, ahead.Length + inner.ReadAtLeast(more.AsSpan(ahead.Length), missing, throwOnEndOfStream: false));
        }
        return ahead.Span[..Math.Min(count, ahead.Length)];
    }

    public void Skip(int peeked) => ahead = ahead[peeked..];

    /// <summary>Makes these the next bytes to be read.</summary>
    public void Insert(ReadOnlySpan<byte> bytes) => ahead = (byte[])[.. bytes, .. ahead.Span];

    public override int Read(Span<byte> buffer)
    {
        int count = Math.Min(ahead.Length, buffer.Length);
        ahead.Span[..count].CopyTo(buffer);
        Skip(count);
        if (count == 0)
            count = inner.Read(buffer);
        BytesRead += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            inner.Dispose();
        base.Dispose(disposing);
    }
}
