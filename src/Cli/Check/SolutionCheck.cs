namespace BinaryIlp.Cli.Check;

internal static class SolutionCheck
{
    /// <summary>Returns an <see cref="ExitCode"/>.</summary>
    public static int Run(string modelPath, string solutionPath, TextWriter output) =>
        throw new UsageException("check --solution is not available yet.");
}
