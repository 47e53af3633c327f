using System.Collections.Concurrent;
using System.Diagnostics;

namespace BinaryIlp.Cli.Bench;

/// <summary>
/// Solves instances in a child process, one at a time, and starts another after a crash or a hang. The child reads a
/// path a line, and answers as <see cref="WorkerLoop"/> does.
/// </summary>
internal sealed class WorkerProcess(string program, IReadOnlyList<string> arguments, TimeSpan patience) : IDisposable
{
    /// <summary>For starting, warming up and reading a file, none of which the time limit covers.</summary>
    private static readonly TimeSpan ReadingPatience = TimeSpan.FromMinutes(5);

    private Process? process;
    private BlockingCollection<string> replies = [];
    private volatile string? firstComplaint;

    /// <summary>A worker that is this program again, with other arguments.</summary>
    public static WorkerProcess OfThisProgram(IEnumerable<string> arguments, TimeSpan patience)
    {
        string program = Environment.ProcessPath!;
        if (Path.GetFileNameWithoutExtension(program) == "dotnet")
            arguments = arguments.Prepend(Environment.GetCommandLineArgs()[0]);
        return new(program, [.. arguments], patience);
    }

    public BenchRow Solve(string path)
    {
        process ??= Start();
        firstComplaint = null;
        try
        {
            process.StandardInput.WriteLine(path);
        }
        catch (IOException)
        {
            // It has died already, which the missing reply reports.
        }

        if (replies.TryTake(out string? reply, ReadingPatience)
            && (reply != WorkerLoop.Started || replies.TryTake(out reply, patience)))
            return RunFile.FromCsv(reply);

        bool hung = !replies.IsAddingCompleted;
        int exitCode = Stop();
        return hung
            ? new() { Status = BenchStatus.Hung, Seconds = patience.TotalSeconds, Note = "no answer long after the time limit" }
            : new() { Status = BenchStatus.Crashed, Note = $"exit code {exitCode}: {firstComplaint}" };
    }

    public void Dispose()
    {
        if (process is not null)
            Stop();
    }

    private Process Start()
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        var child = new Process { StartInfo = start };
        BlockingCollection<string> queue = replies = [];
        child.OutputDataReceived += (_, line) =>
        {
            if (line.Data is null)
                queue.CompleteAdding();
            else if (line.Data.StartsWith(WorkerLoop.Mark, StringComparison.Ordinal))
                queue.Add(line.Data[WorkerLoop.Mark.Length..]);
        };
        child.ErrorDataReceived += (_, line) => firstComplaint ??= line.Data;
        child.Start();
        child.BeginOutputReadLine();
        child.BeginErrorReadLine();
        return child;
    }

    private int Stop()
    {
        using Process child = process!;
        process = null;
        if (!replies.IsAddingCompleted || !child.WaitForExit(1000))
            child.Kill(entireProcessTree: true);
        child.WaitForExit();
        return child.ExitCode;
    }
}
