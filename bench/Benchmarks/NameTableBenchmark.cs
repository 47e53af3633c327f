using System.Diagnostics;
using System.Runtime.InteropServices;
using BinaryIlp.Formats;
using BinaryIlp.Formats.Text;

namespace BinaryIlp.Benchmarks;

/// <summary>
/// Numbers the names of a text in which each comes twice, in random order. Dictionary looks up spans of bytes with the same hash
/// function, so only the tables differ.
/// </summary>
internal static class NameTableBenchmark
{
    public static int Run(string[] args)
    {
        int most = args is [string limit] ? int.Parse(limit, System.Globalization.CultureInfo.InvariantCulture) : 10_000_000;
        Console.WriteLine(
            "| names | Dictionary, ns a use | Robin Hood | Robin Hood in batches | Dictionary, bytes a name | Robin Hood |");
        Console.WriteLine("|---:|---:|---:|---:|---:|---:|");
        for (int count = 1000; count <= most; count *= 10)
        {
            (byte[] text, Range[] uses) = Generate(count);
            var runs = new Func<byte[], Range[], (object, long)>[] { WithDictionary, OneByOne, InBatches }
                .Select(method => Measure(() => method(text, uses))).ToArray();
            if (runs.Any(run => run.Checksum != runs[0].Checksum))
                throw new InvalidOperationException("The tables number the names differently.");
            string times = string.Join(" | ", runs.Select(run => (long)Math.Round(run.Seconds * 1e9 / uses.Length)));
            Console.WriteLine(FormattableString.Invariant(
                $"| {count:N0} | {times} | {runs[0].Bytes / count} | {runs[1].Bytes / count} |"));
        }
        return 0;
    }

    private static (double Seconds, long Bytes, long Checksum) Measure(Func<(object Table, long Checksum)> run)
    {
        double best = double.MaxValue;
        long before = GC.GetTotalMemory(forceFullCollection: true);
        for (var total = Stopwatch.StartNew(); ;)
        {
            var clock = Stopwatch.StartNew();
            (object table, long checksum) = run();
            best = Math.Min(best, clock.Elapsed.TotalSeconds);
            if (total.Elapsed.TotalSeconds < 1)
                continue;
            long bytes = GC.GetTotalMemory(forceFullCollection: true) - before;
            GC.KeepAlive(table);
            return (best, bytes, checksum);
        }
    }

    private static (object, long) WithDictionary(byte[] text, Range[] uses)
    {
        var table = new Dictionary<byte[], int>(new BytesComparer());
        var lookup = table.GetAlternateLookup<ReadOnlySpan<byte>>();
        long sum = 0;
        foreach (Range use in uses)
        {
            ref int number =
                ref CollectionsMarshal.GetValueRefOrAddDefault(lookup, (ReadOnlySpan<byte>)text.AsSpan(use), out bool known);
            sum += known ? number : number = table.Count - 1;
        }
        return (table, sum);
    }

    private static (object, long) OneByOne(byte[] text, Range[] uses)
    {
        var table = new NameTable();
        long sum = 0;
        foreach (Range use in uses)
            sum += table.GetOrAdd(text.AsSpan(use));
        return (table, sum);
    }

    private static (object, long) InBatches(byte[] text, Range[] uses)
    {
        var table = new NameTable();
        Span<int> numbers = stackalloc int[NameTable.BatchSize];
        long sum = 0;
        for (int start = 0; start < uses.Length; start += numbers.Length)
        {
            int count = Math.Min(numbers.Length, uses.Length - start);
            table.GetOrAdd(text, uses.AsSpan(start, count), numbers);
            foreach (int number in numbers[..count])
                sum += number;
        }
        return (table, sum);
    }

    private static (byte[] Text, Range[] Uses) Generate(int count)
    {
        int[] order = [.. Enumerable.Range(0, 2 * count)];
        new Random(1).Shuffle(order);
        var stream = new MemoryStream();
        var output = new TextOutput(stream);
        var uses = new Range[order.Length];
        for (int i = 0; i < order.Length; i++)
            uses[i] = (int)output.Column..(int)output.Write("node_").Write(order[i] / 2).Column;
        output.Flush();
        return (stream.GetBuffer(), uses);
    }

    private sealed class BytesComparer : IEqualityComparer<byte[]>, IAlternateEqualityComparer<ReadOnlySpan<byte>, byte[]>
    {
        public bool Equals(byte[]? x, byte[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(byte[] obj) => (int)NameTable.Hash(obj);

        public bool Equals(ReadOnlySpan<byte> alternate, byte[] other) => alternate.SequenceEqual(other);

        public int GetHashCode(ReadOnlySpan<byte> alternate) => (int)NameTable.Hash(alternate);

        public byte[] Create(ReadOnlySpan<byte> alternate) => alternate.ToArray();
    }
}
