using System.CommandLine;
using BinaryIlp.Cli.Common;

namespace BinaryIlp.Cli.Check;

internal static class CheckCommand
{
    public static Command Create()
    {
        Argument<string> file = CommonOptions.ModelFile();
        var solution = new Option<string>("--solution") { HelpName = "FILE", Description = "A solution to check." };
        var proof = new Option<string>("--proof") { HelpName = "FILE", Description = "A proof to check." };
        var command = new Command("check", "Check a solution or a proof against a model.") { file, solution, proof };
        command.SetAction(parse =>
        {
            TextWriter output = parse.InvocationConfiguration.Output;
            return (parse.GetValue(solution), parse.GetValue(proof)) switch
            {
                ({ } path, null) => SolutionCheck.Run(parse.GetRequiredValue(file), path, output),
                (null, { } path) => ProofCheck.Run(parse.GetRequiredValue(file), path, output),
                _ => throw new UsageException("check takes either --solution FILE or --proof FILE."),
            };
        });
        return command;
    }
}
