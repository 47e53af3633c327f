namespace BinaryIlp.Cli.Common;

/// <summary>Something that the user can mend. It ends the command with its message and <see cref="ExitCode.BadInput"/>.</summary>
internal sealed class UsageException(string message) : Exception(message);
