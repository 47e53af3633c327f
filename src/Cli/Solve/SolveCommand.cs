using System.CommandLine;
using BinaryIlp.Cli.Common;

namespace BinaryIlp.Cli.Solve;

internal static class SolveCommand
{
    public static Command Create()
    {
        Argument<string> file = CommonOptions.ModelFile();
        var solver = new SolverOptions();
        var proof = new Option<string>("--proof") { HelpName = "FILE", Description = "Write a proof of the answer." };
        Option<bool> json = CommonOptions.Json(), explain = ConflictReport.Option();
        var quiet = new Option<bool>("--quiet", "-q") { Description = "Leave out the comment lines." };
        var competition = new Option<bool>("--competition-exit-codes")
        {
            Description = "Exit with 10, 20 or 30 for satisfiable, unsatisfiable or optimal.",
        };

        var command = new Command("solve", "Find the best solution of a model, or prove that it has none.") { file };
        solver.AddTo(command);
        foreach (Option option in new Option[] { proof, explain, json, quiet, competition })
            command.Add(option);
        command.SetAction(parse =>
        {
            InvocationConfiguration streams = parse.InvocationConfiguration;
            var style = new OutputStyle(parse.GetValue(json), parse.GetValue(quiet), parse.GetValue(competition));
            var report = new SolveReport(streams.Output, streams.Error, style);
            string path = parse.GetRequiredValue(file);
            var run = new SolveRun(solver.Read(parse), report, ProofFor(path, parse.GetValue(proof)), streams.Error);
            return parse.GetValue(explain)
                ? ConflictReport.Run(run, report, path, style.Json ? null : streams.Output) : run.Run(path);
        });
        return command;
    }

    private static ProofFile? ProofFor(string modelPath, string? proofPath) => proofPath switch
    {
        null => null,
        "" or "-" => throw new UsageException("--proof takes the name of a file."),
        _ when modelPath != "" && Path.GetFullPath(proofPath) == Path.GetFullPath(modelPath) =>
            throw new UsageException("--proof would overwrite the model."),
        _ => new(proofPath),
    };
}
