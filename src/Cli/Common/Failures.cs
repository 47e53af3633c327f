namespace BinaryIlp.Cli.Common;

/// <summary>Turns an exception into a message and an exit code. Only a defect shows a stack trace.</summary>
internal static class Failures
{
    public static int Report(Exception failure, TextWriter error)
    {
        string? message = failure switch
        {
            // A reader's message already has the form FILE:LINE:COLUMN: cause.
            FormatException or InvalidDataException => failure.Message,
            UsageException or IOException or UnauthorizedAccessException => $"bilp: {failure.Message}",
            OutOfMemoryException => "bilp: out of memory.",
            _ => null,
        };
        error.WriteLine(message ?? $"bilp: this is a defect in bilp; please report it with the model.\n{failure}");
        return message is null ? ExitCode.Defect : ExitCode.BadInput;
    }
}
