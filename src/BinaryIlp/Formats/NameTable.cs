using System.Text;
using System.Text.Unicode;

namespace BinaryIlp.Formats;

/// <summary>Numbers distinct byte strings from 0 in the order in which they come, and keeps them back to back.</summary>
internal sealed class NameTable : IEqualityComparer<int>, IAlternateEqualityComparer<ReadOnlySpan<byte>, int>
{
    private readonly HashSet<int>.AlternateLookup<ReadOnlySpan<byte>> lookup;
    private readonly List<int> starts = [0];
    private byte[] bytes = [];

    public NameTable() => lookup = new HashSet<int>(this).GetAlternateLookup<ReadOnlySpan<byte>>();

    public int Count => starts.Count - 1;

    public ReadOnlySpan<byte> this[int index] => bytes.AsSpan(starts[index], starts[index + 1] - starts[index]);

    /// <summary>Bytes as UTF-8 if they are that, and otherwise as Latin-1.</summary>
    public static string Decode(ReadOnlySpan<byte> text) => (Utf8.IsValid(text) ? Encoding.UTF8 : Encoding.Latin1).GetString(text);

    public string Text(int index) => Decode(this[index]);

    public int Find(ReadOnlySpan<byte> name) => lookup.TryGetValue(name, out int index) ? index : -1;

    public int GetOrAdd(ReadOnlySpan<byte> name) => Find(name) is >= 0 and int index ? index : lookup.Add(name) ? Count - 1 : -1;

    public bool Equals(int x, int y) => x == y;

    public int GetHashCode(int obj) => GetHashCode(this[obj]);

    public bool Equals(ReadOnlySpan<byte> alternate, int other) => alternate.SequenceEqual(this[other]);

    public int GetHashCode(ReadOnlySpan<byte> alternate)
    {
        var hash = default(HashCode);
        hash.AddBytes(alternate);
        return hash.ToHashCode();
    }

    public int Create(ReadOnlySpan<byte> alternate)
    {
        int end = starts[^1] + alternate.Length;
        if (end > bytes.Length)
            Array.Resize(ref bytes, 2 * end);
        alternate.CopyTo(bytes.AsSpan(starts[^1]));
        starts.Add(end);
        return Count - 1;
    }
}
