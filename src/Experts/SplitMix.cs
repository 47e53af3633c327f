namespace BinaryIlp.Experts;

/// <summary>The SplitMix64 generator, whose sequence is the same in every runtime.</summary>
internal sealed class SplitMix(long seed)
{
    private ulong state = (ulong)seed;

    public static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    public ulong Next() => Mix(state += 0x9E3779B97F4A7C15);

    public int Below(int count) => (int)(((Next() >> 32) * (ulong)count) >> 32);

    /// <summary>Uniform in (0, 1].</summary>
    public double Fraction() => ((Next() >> 11) + 1) / (double)(1L << 53);

    public double Exponential() => -PortableMath.Log(Fraction());
}
