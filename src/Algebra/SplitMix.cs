namespace BinaryIlp.Algebra;

/// <summary>The SplitMix64 generator, whose sequence is the same in every runtime.</summary>
internal sealed class SplitMix(long seed)
{
    private const ulong Stride = 0x9E3779B97F4A7C15;

    private ulong state = (ulong)seed;

    /// <summary>A generator whose sequence is unrelated to those of nearby seeds.</summary>
    public static SplitMix Scrambled(long seed) => new((long)(Hash((ulong)seed) + Stride));

    /// <summary>Like <see cref="Mix"/>, but not 0 for 0, so that sums of hashes count every term.</summary>
    public static ulong Hash(ulong value) => Mix(value + Stride);

    public static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    public ulong Next() => Mix(state += Stride);

    public int Below(int count) => (int)(((Next() >> 32) * (ulong)count) >> 32);

    /// <summary>Uniform in (0, 1].</summary>
    public double Fraction() => ((Next() >> 11) + 1) / (double)(1L << 53);

    public double Exponential() => -PortableMath.Log(Fraction());
}
