using BinaryIlp.Cli.Common;
using BinaryIlp.Formats;
using BinaryIlp.Formats.Solutions;

namespace BinaryIlp.Cli.Check;

internal static class SolutionCheck
{
    /// <summary>Returns an <see cref="ExitCode"/>.</summary>
    public static int Run(Readings readings, string solutionPath, TextWriter output, TextWriter error)
    {
        ModelFile file = readings.First;
        foreach (string warning in file.Warnings)
            error.WriteLine(warning);

        ClaimedSolution claim = SolutionFile.Read(solutionPath, file);
        (bool holds, string verdict) = SolutionChecker.Check(file, readings.Name, claim);
        if (!holds && readings.Exact() is { } exact && SolutionChecker.Check(exact, readings.Name, claim) is (true, var second))
            (holds, verdict, file) = (true, second, exact);
        string reading = readings.Describe(file) is { } words ? $" ({words})" : "";
        output.WriteLine((holds ? "VALID: " : "INVALID: ") + verdict + reading);
        return holds ? ExitCode.Answered : ExitCode.Rejected;
    }
}
