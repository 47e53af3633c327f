using System.Diagnostics;
using System.Text.Json;
using BinaryIlp.Cli.Common;

namespace BinaryIlp.Cli.Tests;

internal sealed record Ran(int ExitCode, string Output, string Error)
{
    public string[] Lines => Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Output);

    /// <summary>What follows the letter on each line of one kind.</summary>
    public string[] LinesOf(char kind) => [.. Lines.Where(line => line[0] == kind).Select(line => line[1..].Trim())];
}

/// <summary>Runs the command: in this process where that will do, and as a user would where it will not.</summary>
internal static class Bilp
{
    public static string Assembly { get; } = Path.Combine(AppContext.BaseDirectory, "bilp.dll");

    public static string Host { get; } = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";

    public static Ran Run(params string[] args) => Capture((output, error) => Program.Run(args, output, error));

    public static Ran Capture(Func<TextWriter, TextWriter, int> action)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        return new(action(output, error), output.ToString(), error.ToString());
    }

    public static Process Start(params string[] args) => Process.Start(StartInfo(args));

    public static ProcessStartInfo StartInfo(params string[] args) => new(Host, [Assembly, .. args])
    {
        RedirectStandardInput = true,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
    };

    public static Ran RunProcess(params string[] args)
    {
        using Process process = Start(args);
        return Finish(process);
    }

    public static Ran Finish(Process process, bool readOutput = true)
    {
        Task<string> output = readOutput ? process.StandardOutput.ReadToEndAsync() : Task.FromResult("");
        Task<string> error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(TimeSpan.FromMinutes(2)))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail("bilp did not end.");
        }
        return new(process.ExitCode, output.Result, error.Result);
    }
}

/// <summary>A folder that is deleted after the test.</summary>
internal sealed class Scratch : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("bilp").FullName;

    public string this[string name] => Path.Combine(Root, name);

    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name]));
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}

internal sealed class LinuxFactAttribute : FactAttribute
{
    public LinuxFactAttribute() => Skip = OperatingSystem.IsLinux() ? null : "Needs Linux's signals, shell or devices.";
}

internal static class Models
{
    /// <summary>The only optimum is x2 and x3, at 5.</summary>
    public const string Small = "min: +4 x1 +2 x2 +3 x3 ;\n+1 x1 +1 x2 +1 x3 >= 2 ;\n";

    public const string Infeasible = "+1 x1 +1 x2 >= 2 ;\n+1 ~x1 >= 1 ;\n";

    public const string Satisfiable = "+1 x1 +1 ~x2 >= 2 ;\n";

    /// <summary>A random cover, whose solutions are easy to find and whose optimum is out of reach.</summary>
    public static string Hard()
    {
        var random = new Random(1);
        IEnumerable<string> rows = Enumerable.Range(0, 2000)
            .Select(_ => string.Concat(Enumerable.Range(0, 5).Select(k => $"+1 x{80 * k + random.Next(1, 81)} ")) + ">= 1 ;\n");
        return $"min: {string.Concat(Enumerable.Range(1, 400).Select(j => $"+1 x{j} "))};\n{string.Concat(rows)}";
    }
}
