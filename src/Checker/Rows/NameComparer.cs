namespace BinaryIlp.Checker.Rows;

/// <summary>Lets a dictionary with names for keys be searched with a token, without copying it.</summary>
internal sealed class NameComparer : IEqualityComparer<byte[]>, IAlternateEqualityComparer<ReadOnlySpan<byte>, byte[]>
{
    public static Dictionary<byte[], int>.AlternateLookup<ReadOnlySpan<byte>> NewTable() =>
        new Dictionary<byte[], int>(new NameComparer()).GetAlternateLookup<ReadOnlySpan<byte>>();

    public bool Equals(byte[]? x, byte[]? y) => x.AsSpan().SequenceEqual(y);

    public bool Equals(ReadOnlySpan<byte> alternate, byte[] other) => alternate.SequenceEqual(other);

    public int GetHashCode(byte[] obj) => GetHashCode(obj.AsSpan());

    public int GetHashCode(ReadOnlySpan<byte> alternate)
    {
        int hash = 0;
        foreach (byte b in alternate)
            hash = unchecked((hash * 31) + b);
        return hash;
    }

    public byte[] Create(ReadOnlySpan<byte> alternate) => alternate.ToArray();
}
