using BinaryIlp.BranchAndBound;

namespace BinaryIlp.Cli.Bench;

/// <summary>Every solver sees these models before it is timed, so that loading and compiling its code is not counted.</summary>
internal static class WarmUp
{
    public static readonly TimeSpan TimeLimit = TimeSpan.FromSeconds(0.3);

    public static Problem[] Models() =>
    [
        Generate(variables: 200, rows: 120, length: 8, largest: 1, RowSense.AtLeast, sum => 1),
        Generate(variables: 40, rows: 6, length: 30, largest: 100, RowSense.AtLeast, sum => sum / 2),
        Generate(variables: 150, rows: 25, length: 14, largest: 1, RowSense.Equal, sum => 1),
    ];

    private static Problem Generate(int variables, int rows, int length, int largest, RowSense sense, Func<long, long> rightSide)
    {
        var random = new Random(1);
        var problem = new Problem { VariableCount = variables, Objective = new() };
        int[] order = [.. Enumerable.Range(0, variables)];
        foreach (int variable in order)
            problem.Objective.Add(Lit.Positive(variable), random.Next(20, 60));
        for (int row = 0; row < rows; row++)
        {
            random.Shuffle(order);
            long sum = 0;
            foreach (int variable in order[..length])
            {
                int coefficient = 1 + random.Next(largest);
                problem.Terms.Add(Lit.Positive(variable), coefficient);
                sum += coefficient;
            }
            problem.EndRow(sense, rightSide(sum));
        }
        return problem;
    }
}
