using System.CommandLine;
using BinaryIlp.Cli.Check;

namespace BinaryIlp.Cli;

internal static class Program
{
    private static Command[] Commands() =>
    [
        CheckCommand.Create(),
    ];

    private static int Main(string[] args) => Run(args, Console.Out, Console.Error);

    /// <summary>Commands write to <c>ParseResult.InvocationConfiguration.Output</c>, and throw on bad input.</summary>
    public static int Run(string[] args, TextWriter output, TextWriter error)
    {
        try
        {
            return Dispatch(args, output, error);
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
        else if (!root.Subcommands.Any(command => command.Name == args[0]) && args[0] is not ("-h" or "-?" or "--help" or "--version"))
            args = ["solve", .. args];

        ParseResult parse = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parse.Action is System.CommandLine.Invocation.ParseErrorAction)
            throw new UsageException($"{parse.Errors[0].Message} See `bilp {args[0]} --help`.");
        return parse.Invoke(new InvocationConfiguration
        {
            Output = output,
            Error = error,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
        });
    }
}
