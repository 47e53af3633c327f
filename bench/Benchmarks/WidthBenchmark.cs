using BinaryIlp.Algebra;
using BinaryIlp.BranchAndBound;
using BinaryIlp.BranchAndBound.Entry;

namespace BinaryIlp.Benchmarks;

/// <summary>Processor time to solve five random covers, with their real costs scaled to 20 and to 53 bits.</summary>
internal static class WidthBenchmark
{
    private const int Covers = 5;

    public static int Run(string[] _)
    {
        (int Rows, int Columns, int PerRow)[] shapes = [(100, 500, 15), (200, 1000, 20), (200, 1000, 50), (300, 3000, 60)];
        Console.WriteLine("| rows × columns | in a row | 20 bits | 53 bits | ratio | ratio of work |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|");
        foreach ((int rows, int columns, int perRow) in shapes)
        {
            // The first of the runs compiles the code.
            (double Seconds, long Work) Best(int bits) => Enumerable.Range(0, 3).Min(run =>
            {
                TimeSpan start = Environment.CpuUsage.TotalTime;
                long work = Enumerable.Range(0, Covers)
                    .Sum(seed => Solver.Solve(Cover(rows, columns, perRow, bits, seed), new()).Work);
                return ((Environment.CpuUsage.TotalTime - start).TotalSeconds, work);
            });
            ((double narrow, long narrowWork), (double broad, long broadWork)) = (Best(20), Best(53));
            Console.WriteLine($"| {rows} × {columns:N0} | {perRow} | {narrow:F2} s | {broad:F2} s | {broad / narrow:F2} "
                + $"| {(double)broadWork / narrowWork:F2} |");
        }
        return 0;
    }

    private static Problem Cover(int rows, int columns, int perRow, int bits, int seed)
    {
        var random = SplitMix.Scrambled(seed);
        var problem = new Problem { VariableCount = columns, Objective = new() };
        for (int v = 0; v < columns; v++)
            problem.Objective.Add(Lit.Positive(v), (long)Math.ScaleB(0.01 + (0.99 * random.Fraction()), bits));
        for (int row = 0; row < rows; row++)
        {
            for (int k = 0; k < perRow; k++)
                problem.Terms.Add(Lit.Positive(random.Below(columns)), 1L);
            problem.EndRow(RowSense.AtLeast, 1);
        }
        return problem;
    }
}
