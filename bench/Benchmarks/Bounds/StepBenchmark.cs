using System.Diagnostics;
using System.Numerics;
using System.Runtime.InteropServices;
using BinaryIlp.Algebra;
using BinaryIlp.BranchAndBound;
using BinaryIlp.BranchAndBound.Bounds;
using BinaryIlp.Experts;

namespace BinaryIlp.Benchmarks.Bounds;

/// <summary>The experts' full step on the large cover: against a plain step, against streaming the matrix, and by size.</summary>
internal static class StepBenchmark
{
    private const int WarmSteps = 40;
    private const int TimedSteps = 40;

    public static int Run(string[] args)
    {
        double scale = RouteCover.Scale(args, 0);
        var cover = new RouteCover(scale, seed: 1);
        var plain = new PlainStep(cover);
        double plainTime = Milliseconds(plain.Step);
        Measured one = Tuned(cover, 1), two = Tuned(cover, 2), tenth = Tuned(new(scale / 10, seed: 1), 1);
        double stream = Stream(two.MatrixBytes);

        Console.WriteLine($"{cover}. Mean of steps {WarmSteps + 1} to {WarmSteps + TimedSteps}.\n");
        Console.WriteLine("| step | ms | times faster than plain | times the stream | bound |\n|---|---|---|---|---|");
        foreach ((string name, double time, double bound) in new[]
        {
            ("plain: scalar, sorts", plainTime, plain.Bound),
            ("tuned, one thread", one.Milliseconds, one.Bound),
            ("tuned, two threads", two.Milliseconds, two.Bound),
        })
        {
            Console.WriteLine($"| {name} | {time:F2} | {plainTime / time:F1} | {time / stream:F1} | {bound:F0} |");
        }
        Console.WriteLine($"| streaming the matrix's {two.MatrixBytes / 1e6:F0} MB, two threads | {stream:F2} | | 1.0 | |\n");
        Console.WriteLine("| size | MB held, with the model | ms a step, one thread |\n|---|---|---|");
        Console.WriteLine($"| a tenth | {tenth.Bytes / 1e6:F0} | {tenth.Milliseconds:F2} |");
        Console.WriteLine($"| whole | {one.Bytes / 1e6:F0} | {one.Milliseconds:F2} |");
        Console.WriteLine($"| growth | {(double)one.Bytes / tenth.Bytes:F1} | {one.Milliseconds / tenth.Milliseconds:F1} |");
        return one.Bound == two.Bound ? 0 : 1;
    }

    private static Measured Tuned(RouteCover cover, int threads)
    {
        long before = GC.GetTotalMemory(forceFullCollection: true);
        Problem problem = cover.ToProblem();
        var effort = new Effort(threads);
        var relaxed = new RelaxedProblem(problem, effort);
        SurrogateBound best = relaxed.NewBound(effort);
        var method = new ExpertsMethod(relaxed.Program, best, effort);
        double time = Milliseconds(method.Step);
        long bytes = GC.GetTotalMemory(forceFullCollection: true) - before;
        GC.KeepAlive(method);
        GC.KeepAlive(cover);
        return new(time, relaxed.CostOf(best.Value), bytes, relaxed.Program.Sliced!.Bytes);
    }

    private static double Stream(long bytes)
    {
        int[] data = [.. Enumerable.Range(0, (int)(bytes / sizeof(int)))];
        var sums = new Vector<int>[2];
        return Milliseconds(() => Parallel.For(0, 2, half =>
        {
            Vector<int> sum = default;
            Span<int> part = data.AsSpan(half * (data.Length / 2), data.Length / 2);
            foreach (Vector<int> lanes in MemoryMarshal.Cast<int, Vector<int>>(part))
                sum += lanes;
            sums[half] = sum;
        }));
    }

    private static double Milliseconds(Action step)
    {
        for (int i = 0; i < WarmSteps; i++)
            step();
        long start = Stopwatch.GetTimestamp();
        for (int i = 0; i < TimedSteps; i++)
            step();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds / TimedSteps;
    }

    private sealed record Measured(double Milliseconds, double Bound, long Bytes, long MatrixBytes);
}
