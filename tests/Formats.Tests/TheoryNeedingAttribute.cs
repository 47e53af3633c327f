namespace BinaryIlp.Formats.Tests;

/// <summary>
/// A theory that is skipped where one of the programs, or the <see cref="Corpus"/> beside the checkout, is missing.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class TheoryNeedingAttribute : TheoryAttribute
{
    public const string Corpus = "../shared/corpus";

    public TheoryNeedingAttribute(params string[] needs) =>
        Skip = needs.FirstOrDefault(need => !Exists(need)) is { } missing ? $"There is no {missing}." : null;

    public static string Shared { get; } = Path.Combine(Repository.Root, Corpus);

    private static bool Exists(string need) => need == Corpus ? Directory.Exists(Shared)
        : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Any(folder => File.Exists(Path.Combine(folder, need)));
}
