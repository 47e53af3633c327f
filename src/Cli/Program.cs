using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using System.Runtime;
using BinaryIlp.Cli.Bench;
using BinaryIlp.Cli.Check;
using BinaryIlp.Cli.Solve;

namespace BinaryIlp.Cli;

internal static class Program
{
    private static Command[] Commands() =>
    [
        SolveCommand.Create(),
        ReplayCommand.Create(),
        BoundCommand.Create(),
        CheckCommand.Create(),
        ConvertCommand.Create(),
        BenchCommand.Create(),
    ];

    private static int Main(string[] args)
    {
        // Background collections only cost time here. Switching them off in the runtime's configuration instead makes
        // .NET 10 crash, rather than throw, when the heap reaches its limit.
        GCSettings.LatencyMode = GCLatencyMode.Batch;
        return Run(args, new StandardOutput(), new StreamWriter(Console.OpenStandardError()) { AutoFlush = true });
    }

    /// <summary>Commands write to <c>ParseResult.InvocationConfiguration.Output</c>, and throw on bad input.</summary>
    public static int Run(string[] args, TextWriter output, TextWriter error)
    {
        try
        {
            try
            {
                return Dispatch(args, output, error);
            }
            finally
            {
                output.Flush();
            }
        }
        catch (Exception failure)
        {
            return Failures.Report(failure, error);
        }
    }

    private static int Dispatch(string[] args, TextWriter output, TextWriter error)
    {
        var root = new RootCommand("An exact solver for 0/1 integer linear programs. `bilp FILE` means `bilp solve FILE`.");
        foreach (Command command in Commands())
            root.Subcommands.Add(command);

        if (args.Length == 0)
            args = ["--help"];
        else if (args[0] is not ("-h" or "-?" or "--help" or "--version") && root.Subcommands.All(c => c.Name != args[0]))
            args = ["solve", .. args];

        ParseResult parse = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if ((UnknownOption(parse) ?? (parse.Action is ParseErrorAction ? parse.Errors[0].Message : null)) is { } complaint)
            throw new UsageException($"{complaint}\nSee `bilp {args[0]} --help`.");
        return parse.Invoke(new InvocationConfiguration
        {
            Output = output,
            Error = error,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
        });
    }

    /// <summary>The parser would take a misspelt option for a file's name, and then blame the file.</summary>
    private static string? UnknownOption(ParseResult parse)
    {
        foreach (SymbolResult child in parse.CommandResult.Children)
        {
            if (child is ArgumentResult { Tokens: [{ Value: ['-', _, ..] and var word }] } && !File.Exists(word))
                return $"Unrecognized option '{word}'.";
        }
        return null;
    }
}
