namespace BinaryIlp.Cli.Check;

internal static class ProofCheck
{
    /// <summary>Returns an <see cref="ExitCode"/>.</summary>
    public static int Run(string modelPath, string proofPath, TextWriter output) =>
        throw new UsageException("check --proof is not available yet.");
}
