using BinaryIlp.BranchAndBound;

namespace BinaryIlp.Cli.Solve;

/// <summary>The file of <c>--proof</c>. Its failures never cost the answer: they become a complaint after it.</summary>
internal sealed class ProofFile(string path)
{
    private Exception? failure;

    public Stream? Stream { get; private set; }

    public string? Complaint => failure is null ? null : $"{path}: the proof could not be written: {failure.Message}";

    public string Unfinished => $"{path}: the proof is incomplete, because the run was cut short.";

    public void Open() => Guard(() => Stream = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read, 1 << 16));

    public void Close(SolveOutcome outcome)
    {
        failure ??= outcome.ProofError;
        Guard(() => Stream?.Dispose());
    }

    private void Guard(Action action)
    {
        try
        {
            action();
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException or ArgumentException)
        {
            failure ??= cause;
        }
    }
}
