namespace BinaryIlp.Formats.Tests;

/// <summary>A theory that is skipped where GLPK's solver or the shared files beside the checkout are missing.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class TheoryNeedingAttribute : TheoryAttribute
{
    public TheoryNeedingAttribute(bool glpsol = false, bool shared = false) => Skip =
        glpsol && !HasGlpsol() ? "glpsol is not installed." : shared && !Directory.Exists(Shared)
            ? "There is no ../shared/corpus." : null;

    public static string Shared { get; } = Path.Combine(Repository.Root, "..", "shared", "corpus");

    private static bool HasGlpsol() => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Any(folder => File.Exists(Path.Combine(folder, "glpsol")));
}
