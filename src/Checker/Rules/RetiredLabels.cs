using System.Runtime.InteropServices;
using BinaryIlp.Checker.Rows;

namespace BinaryIlp.Checker.Rules;

/// <summary>
/// The labels of deleted rows, which may still mark an end of a range. Few proofs ask for one, and a solver's proof retires
/// millions, so they are only packed one after another until the first question.
/// </summary>
internal sealed class RetiredLabels
{
    private const int ChunkLength = 1 << 16;

    private readonly Dictionary<byte[], int>.AlternateLookup<ReadOnlySpan<byte>> table = NameComparer.NewTable();
    private readonly List<List<byte>> chunks = []; // For each label: the id's four bytes, the name, and a blank.

    public void Add(byte[] label, int id)
    {
        if (chunks.Count == 0 || chunks[^1].Count + label.Length + 5 > ChunkLength)
            chunks.Add(new(ChunkLength));
        chunks[^1].AddRange(MemoryMarshal.AsBytes(new ReadOnlySpan<int>(in id)));
        chunks[^1].AddRange(label.AsSpan());
        chunks[^1].Add((byte)' ');
    }

    /// <summary>The id that the label had last.</summary>
    public bool TryFind(ReadOnlySpan<byte> label, out int id)
    {
        foreach (List<byte> chunk in chunks)
        {
            for (ReadOnlySpan<byte> rest = CollectionsMarshal.AsSpan(chunk); !rest.IsEmpty;)
            {
                int end = 4 + rest[4..].IndexOf((byte)' ');
                table[rest[4..end]] = MemoryMarshal.Read<int>(rest);
                rest = rest[(end + 1)..];
            }
        }
        if (chunks.Count > 0)
        {
            chunks.RemoveRange(1, chunks.Count - 1);
            chunks[0].Clear();
        }
        return table.TryGetValue(label, out id);
    }
}
