using System.Buffers.Text;
using System.Text;
using BinaryIlp.BranchAndBound.Exact;

namespace BinaryIlp.BranchAndBound.Proof;

/// <summary>Growing UTF-8 text in which every word is followed by a blank.</summary>
internal sealed class TextBuffer
{
    private byte[] bytes = new byte[256];

    public int Length { get; private set; }

    public ReadOnlySpan<byte> Text => bytes.AsSpan(0, Length);

    public void Clear() => Length = 0;

    public void Truncate(int length) => Length = length;

    /// <summary>Appends without a blank.</summary>
    public TextBuffer Raw(ReadOnlySpan<byte> text)
    {
        text.CopyTo(Reserve(text.Length));
        Length += text.Length;
        return this;
    }

    public TextBuffer Word(ReadOnlySpan<byte> text) => Raw(text).Raw(" "u8);

    public TextBuffer Word(string text) => Word(Encoding.UTF8.GetBytes(text));

    public TextBuffer Number(long value)
    {
        Span<byte> target = Reserve(24);
        Utf8Formatter.TryFormat(value, target, out int written);
        target[written] = (byte)' ';
        Length += written + 1;
        return this;
    }

    public TextBuffer Number<T>(T value)
        where T : struct, IExact<T> => value is Narrow narrow ? Number(narrow.Value) : Word(value.ToString()!);

    /// <summary>Input rows have positive ids, their numbers. Derived rows have negative ids, and are known by labels.</summary>
    public TextBuffer Id(long id) => id > 0 ? Number(id) : Raw("@c"u8).Number(-id);

    private Span<byte> Reserve(int count)
    {
        if (Length + count > bytes.Length)
            Array.Resize(ref bytes, checked(2 * (Length + count)));
        return bytes.AsSpan(Length);
    }
}
