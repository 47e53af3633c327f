using System.Diagnostics;

namespace BinaryIlp.Cli.Tests;

/// <summary>What only a real process shows: standard streams, signals and deadlines.</summary>
public sealed class ProcessTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_model_can_come_on_standard_input()
    {
        using Process process = Bilp.Start("-", "--quiet");
        process.StandardInput.Write(Models.Satisfiable);
        process.StandardInput.Close();
        Assert.Equal(new Ran(0, "s SATISFIABLE\nv x1 -x2\n", ""), Bilp.Finish(process));
    }

    [Fact]
    public void The_time_limit_covers_an_input_that_never_ends() =>
        Assert.Equal(new Ran(0, "s UNKNOWN\n", ""), Bilp.RunProcess("-", "--time-limit", "0.1"));

    [Fact]
    public void A_model_too_large_for_the_heap_gets_a_message()
    {
        string row = string.Concat(Enumerable.Range(1, 100).Select(j => $"+1 x{j} ")) + ">= 1 ;\n";
        ProcessStartInfo start = Bilp.StartInfo(scratch.Write("large.opb", string.Concat(Enumerable.Repeat(row, 30_000))));
        start.Environment["DOTNET_GCHeapHardLimit"] = "0x1000000";
        using var process = Process.Start(start);
        Ran ran = Bilp.Finish(process);
        Assert.Equal(2, ran.ExitCode);
        Assert.Contains("memory", ran.Error);
    }

    [LinuxFact]
    public void A_signal_ends_the_search_with_the_last_solution_announced()
    {
        using Process process = Bilp.Start(scratch.Write("hard.opb", Models.Hard()), "--quiet");
        string first = process.StandardOutput.ReadLine();
        Terminate(process);
        Ran ran = Bilp.Finish(process);
        Assert.Equal((0, ""), (ran.ExitCode, ran.Error));
        Assert.Equal(["SATISFIABLE"], ran.LinesOf('s'));
        string[] words = [.. ran.LinesOf('v').SelectMany(line => line.Split(' '))];
        Assert.Equal(400, words.Length);
        Assert.Equal(ran.LinesOf('o').LastOrDefault(first[2..]), $"{words.Count(word => word[0] != '-')}");
    }

    [LinuxFact]
    public void A_signal_ends_a_read_that_is_blocked()
    {
        using Process process = Bilp.Start("-", "--json");
        // More than a pipe holds, so that bilp is reading by the time the write returns.
        process.StandardInput.Write(string.Concat(Enumerable.Repeat("+1 x1 >= 1 ;\n", 50_000)));
        Terminate(process);
        Ran ran = Bilp.Finish(process);
        Assert.Equal((0, "unknown"), (ran.ExitCode, ran.Json.GetProperty("status").GetString()));
    }

    [LinuxFact]
    public void A_closed_pipe_ends_the_search_quietly()
    {
        using Process process = Bilp.Start("-");
        process.StandardOutput.Close();
        process.StandardInput.Write(Models.Hard());
        process.StandardInput.Close();
        Assert.Equal(new Ran(0, "", ""), Bilp.Finish(process, readOutput: false));
    }

    [LinuxFact]
    public void Output_to_a_file_overwrites_nothing_that_shares_it()
    {
        const string Script = """{ echo before; "$0" "$1" "$2" --quiet; echo after; } > "$3" """;
        using var shell = Process.Start(
            "sh", ["-c", Script, Bilp.Host, Bilp.Assembly, scratch.Write("m.opb", Models.Infeasible), scratch["out"]]);
        shell.WaitForExit();
        Assert.Equal("before\ns UNSATISFIABLE\nafter\n", File.ReadAllText(scratch["out"]));
    }

    private static void Terminate(Process process)
    {
        using var shell = Process.Start("sh", ["-c", $"kill -TERM {process.Id}"]);
        shell.WaitForExit();
    }
}
