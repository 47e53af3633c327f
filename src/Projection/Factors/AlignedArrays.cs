using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BinaryIlp.Projection.Factors;

/// <summary>Arrays of one length in one pinned block, aligned so that no vector straddles two cache lines.</summary>
internal readonly struct AlignedArrays<T>
    where T : unmanaged
{
    private const int CacheLine = 64;

    private readonly long[] block;
    private readonly int offset, length;

    public AlignedArrays(int count, int length)
    {
        this.length = length;
        long bytes = ((long)count * length * Unsafe.SizeOf<T>()) + (2 * CacheLine);
        block = GC.AllocateArray<long>(checked((int)(bytes / sizeof(long))), pinned: true);
        offset = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(block, 0) & (CacheLine - 1)) / sizeof(long);
    }

    public Span<T> this[int array] => MemoryMarshal.Cast<long, T>(block.AsSpan(offset)).Slice(array * length, length);
}
