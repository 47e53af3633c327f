using System.Diagnostics;
using BinaryIlp.Formats;
using BinaryIlp.Formats.Reading;
using BinaryIlp.Formats.Text;

namespace BinaryIlp.Benchmarks;

/// <summary>
/// Reads generated covering models from memory. The plain scan counts the words of the same bytes, one byte at a time.
/// </summary>
internal static class ReaderBenchmark
{
    private const int TermsInRow = 40;
    private const int TermsInColumn = 18;

    /// <summary>With a path, it only writes the largest numbered model there, for measuring the command.</summary>
    public static int Run(string[] args)
    {
        if (args is [string path])
        {
            File.WriteAllBytes(path, Generate(20_000_000, "x"));
            return 0;
        }
        Console.WriteLine("| variables | terms | file MB | read, s | read, MB/s | plain scan, MB/s | allocated MB | kept MB |");
        Console.WriteLine("|---|---:|---:|---:|---:|---:|---:|---:|");
        foreach (string stem in new[] { "x", "pick_" })
        {
            foreach (int terms in new[] { 200_000, 2_000_000, 20_000_000 })
                Measure(stem, terms);
        }
        return 0;
    }

    private static void Measure(string stem, int terms)
    {
        byte[] text = Generate(terms, stem);
        ModelFile Read() => ModelReader.Read(new MemoryStream(text), "generated");
        double read = Fastest(() => Read().Problem.RowCount), scan = Fastest(() => CountWords(text));
        long before = GC.GetTotalMemory(forceFullCollection: true), allocated = GC.GetAllocatedBytesForCurrentThread();
        ModelFile file = Read();
        allocated = GC.GetAllocatedBytesForCurrentThread() - allocated;
        long kept = GC.GetTotalMemory(forceFullCollection: true) - before;
        double megabytes = text.Length / 1e6;
        Console.WriteLine(FormattableString.Invariant(
            $"| `{stem}N` | {file.Problem.Terms.Count:N0} | {megabytes:F1} | {read:F3} | {megabytes / read:F0} | ")
            + FormattableString.Invariant($"{megabytes / scan:F0} | {allocated / 1e6:F1} | {kept / 1e6:F1} |"));
        GC.KeepAlive(text);
    }

    /// <summary>The best of at least two runs and a second, which lets the compiler finish optimising.</summary>
    private static double Fastest(Func<int> run)
    {
        double best = double.MaxValue;
        var total = Stopwatch.StartNew();
        for (int round = 0; round < 2 || total.Elapsed.TotalSeconds < 1; round++)
        {
            GC.Collect();
            var clock = Stopwatch.StartNew();
            GC.KeepAlive(run());
            best = Math.Min(best, clock.Elapsed.TotalSeconds);
        }
        return best;
    }

    private static int CountWords(ReadOnlySpan<byte> text)
    {
        int words = 0;
        for (int i = 1; i < text.Length; i++)
            words += text[i] <= ' ' & text[i - 1] > ' ' ? 1 : 0;
        return words;
    }

    private static byte[] Generate(int terms, string stem)
    {
        var random = new Random(1);
        var stream = new MemoryStream();
        var output = new TextOutput(stream);
        int columns = terms / TermsInColumn;
        output.Write("min: ");
        for (int column = 1; column <= columns; column++)
            output.Write("+").Write(random.Next(1, 100)).Write(" ").Write(stem).Write(column).Write(" ");
        output.EndLine(";");
        for (int term = 1; term <= terms; term++)
        {
            output.Write("+1 ").Write(stem).Write(random.Next(columns) + 1).Write(" ");
            if (term % TermsInRow == 0)
                output.EndLine(">= 1 ;");
        }
        output.Flush();
        return stream.ToArray();
    }
}
