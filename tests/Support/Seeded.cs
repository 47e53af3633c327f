using FsCheck;
using FsCheck.Fluent;

namespace BinaryIlp.Tests;

/// <summary>Runs FsCheck properties from a fixed seed, so that a failure repeats.</summary>
internal static class Seeded
{
    /// <summary>BILP_TEST_SCALE multiplies every property's number of cases, for a longer hunt than CI has time for.</summary>
    private static readonly int Scale = int.TryParse(Environment.GetEnvironmentVariable("BILP_TEST_SCALE"), out int s) ? s : 1;

    public static void ForAll<T>(int cases, Gen<T> generator, Action<T> property) =>
        Prop.ForAll(generator.ToArbitrary(), property)
            .Check(Config.QuickThrowOnFailure.WithMaxTest(cases * Scale).WithReplay(20261221, 7).WithQuietOnSuccess(true));

    /// <summary>For inputs that are easier to build from a random source. A failure reports the source's seed.</summary>
    public static void ForAll(int cases, Action<System.Random> property) =>
        ForAll(cases, Gen.Choose(0, int.MaxValue - 1), seed => property(new System.Random(seed)));
}
