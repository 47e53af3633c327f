using System.Globalization;
using System.Numerics;
using System.Text;

namespace BinaryIlp.Formats.Text;

/// <summary>Writes UTF-8 with line feeds, whatever the culture, and knows how long its line has grown.</summary>
internal sealed class TextOutput(Stream stream)
{
    private const int LongestLong = 20;

    private readonly byte[] buffer = new byte[1 << 16];
    private int filled;
    private long flushed;
    private long lineStart;

    public long Column => flushed + filled - lineStart;

    public TextOutput Write(ReadOnlySpan<byte> text)
    {
        while (text.Length > buffer.Length - filled)
        {
            int room = buffer.Length - filled;
            text[..room].CopyTo(buffer.AsSpan(filled));
            text = text[room..];
            filled += room;
            Flush();
        }
        text.CopyTo(buffer.AsSpan(filled));
        filled += text.Length;
        return this;
    }

    public TextOutput Write(string text)
    {
        if (!Encoding.UTF8.TryGetBytes(text, buffer.AsSpan(filled), out int length))
            return Write(Encoding.UTF8.GetBytes(text));
        filled += length;
        return this;
    }

    public TextOutput Write(long number)
    {
        if (buffer.Length - filled < LongestLong)
            Flush();
        number.TryFormat(buffer.AsSpan(filled), out int length, default, CultureInfo.InvariantCulture);
        filled += length;
        return this;
    }

    public TextOutput Write(int number) => Write((long)number);

    public TextOutput Write(BigInteger number) =>
        number.GetBitLength() < 63 ? Write((long)number) : Write(number.ToString(CultureInfo.InvariantCulture));

    public TextOutput Write(Rational number) => number.IsWhole ? Write(number.Numerator) : Write(number.ToString());

    public void EndLine(string text = "")
    {
        Write(text).Write("\n"u8);
        lineStart = flushed + filled;
    }

    public void Flush()
    {
        stream.Write(buffer, 0, filled);
        flushed += filled;
        filled = 0;
    }
}
