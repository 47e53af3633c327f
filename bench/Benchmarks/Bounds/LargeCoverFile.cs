using System.Globalization;
using BinaryIlp.Algebra;
using BinaryIlp.BranchAndBound;
using BinaryIlp.BranchAndBound.Bounds;
using BinaryIlp.BranchAndBound.Covers;
using BinaryIlp.Formats;
using BinaryIlp.Formats.Opb;

namespace BinaryIlp.Benchmarks.Bounds;

/// <summary>Writes the large cover as OPB, and prints what the plain greedy cover costs, to compare `bilp solve` with.</summary>
internal static class LargeCoverFile
{
    public static int Run(string[] args)
    {
        if (args.Length is 0 or > 3)
        {
            Console.Error.WriteLine("Arguments: FILE [SCALE [SEED]]");
            return 2;
        }
        var cover = new RouteCover(
            RouteCover.Scale(args, 1), args.Length > 2 ? int.Parse(args[2], CultureInfo.InvariantCulture) : 1);
        Problem problem = cover.ToProblem();
        using (FileStream file = File.Create(args[0]))
            OpbWriter.Write(ModelFile.FromProblem(problem), file);

        LinearProgram<float> program = new RelaxedProblem(problem, new()).Program;
        List<int> greedy = [];
        Covering.Complete(program, Dense.Padded(program.RowCount), greedy, new());
        Console.WriteLine("| instance | plain greedy cover | without its redundant columns |\n|---|---|---|");
        Console.WriteLine(
            $"| {cover} | {greedy.Sum(j => (long)cover.Costs[j])} | " +
            $"{Covering.WithoutRedundant(program, greedy, new()).Sum(j => (long)cover.Costs[j])} |");
        return 0;
    }
}
