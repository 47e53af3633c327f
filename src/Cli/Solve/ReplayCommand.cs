using System.CommandLine;
using BinaryIlp.BranchAndBound;
using BinaryIlp.Cli.Common;
using BinaryIlp.Replay;

namespace BinaryIlp.Cli.Solve;

internal static class ReplayCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "An OPB file from the library's WriteOpb." };
        Option<double?> timeLimit = CommonOptions.TimeLimit();
        Option<bool> json = CommonOptions.Json();
        var command = new Command("replay", "Repeat a library's solve from the file that it wrote.") { file, timeLimit, json };
        command.SetAction(parse =>
        {
            string path = parse.GetRequiredValue(file);
            if (path == "-")
                throw new UsageException("replay reads its file twice, so it cannot take standard input.");
            InvocationConfiguration streams = parse.InvocationConfiguration;
            var report = new SolveReport(streams.Output, streams.Error, new(parse.GetValue(json), false, false));
            var limits =
                new SolveRequest { TimeLimit = parse.GetValue(timeLimit) is { } seconds ? TimeSpan.FromSeconds(seconds) : null };
            return new SolveRun(limits, report, null, streams.Error) { Engine = Repeat }.Run(path);

            SolveOutcome Repeat(Problem problem, SolveRequest observer)
            {
                using var text = new StreamReader(InputFile.Open(path));
                return RecordedRun.Read(problem, text, path).Repeat(observer);
            }
        });
        return command;
    }
}
