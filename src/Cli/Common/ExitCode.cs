namespace BinaryIlp.Cli.Common;

internal static class ExitCode
{
    /// <summary>Any answer, a limit included.</summary>
    public const int Answered = 0;

    /// <summary>A check or a bench found something wrong.</summary>
    public const int Rejected = 1;

    public const int BadInput = 2;

    public const int Defect = 3;
}
