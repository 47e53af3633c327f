using System.Globalization;
using BinaryIlp.BranchAndBound.Bounds;
using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.Cli.Bench;
using BinaryIlp.Cli.Common;
using BinaryIlp.Formats;

namespace BinaryIlp.Benchmarks.Bounds;

/// <summary>The share of the gap between the relaxation and the known optimum that decomposition closes.</summary>
internal static class DecompositionGaps
{
    private const long WorkLimit = 1_000_000_000;

    public static int Run(string[] args)
    {
        if (args.Length is 0 or > 2)
        {
            Console.Error.WriteLine("Arguments: DIR [NAME,NAME]");
            return 2;
        }
        Console.WriteLine("| instance | relaxation | `decompose` | optimum | gap closed | work, millions |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|");
        foreach (Instance instance in InstanceList.Find(args[0], null))
        {
            string name = Path.GetFileName(instance.Name).Replace(".opb.gz", "");
            bool isWanted = args.Length == 1 || args[1].Split(',').Contains(name);
            if (!isWanted || instance.Expected is not { Kind: "optimal", Value: { } known })
                continue;
            double optimum = double.Parse(known.ToString(), CultureInfo.InvariantCulture);
            ModelFile file = InputFile.ReadModel(instance.Path, default);
            BoundOutcome relaxed = BoundRun.Solve(
                file.Problem, new() { Method = BoundMethodKind.Reflect, Epsilon = 1e-5, WorkLimit = WorkLimit });
            BoundOutcome decomposed = BoundRun.Solve(
                file.Problem, new() { Method = BoundMethodKind.Decompose, WorkLimit = WorkLimit });
            (double low, double high) = (Value(relaxed), Value(decomposed));
            Console.WriteLine(string.Create(
                CultureInfo.InvariantCulture,
                $"| {name} | {low:N1} | {high:N1} | {optimum:N0} | {100 * Math.Max(0, high - low) / (optimum - low):F0}% | " +
                $"{decomposed.Work / 1e6:N0} |"));
        }
        return 0;
    }

    private static double Value(BoundOutcome outcome) =>
        Quotient.RoundedDown(outcome.Certificate.Numerator, outcome.Certificate.Denominator);
}
