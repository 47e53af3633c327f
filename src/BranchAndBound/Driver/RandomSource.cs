namespace BinaryIlp.BranchAndBound;

/// <summary>SplitMix64. The runtime's generator does not promise the same numbers in every version.</summary>
internal sealed class RandomSource(long seed)
{
    private ulong state = Mix((ulong)seed);

    public static ulong Mix(ulong value)
    {
        value += 0x9E3779B97F4A7C15;
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    /// <summary>A number from 0 to <paramref name="count"/> − 1.</summary>
    public int Next(int count) => (int)(((Mix(state += 0x9E3779B97F4A7C15) >> 32) * (ulong)count) >> 32);

    public double NextFraction() => Next(1 << 30) / (double)(1 << 30);
}
