using System.IO.Compression;
using System.Text.RegularExpressions;
using Buffers;
using Google.OrTools.Sat;

namespace BinaryIlp.Peers.Constraints;

/// <summary>Intervals on machines, and buffers in time and space.</summary>
internal static partial class Packings
{
    /// <summary>Each job visits every machine in a random order, for 1 to 99 units.</summary>
    public static Case JobShop(int jobs, int machines, int seed)
    {
        var random = new Random(seed);
        (int Machine, int Length)[] steps =
        [
            .. Enumerable.Range(0, jobs).SelectMany(_ => Enumerable.Range(0, machines).OrderBy(_ => random.Next()).ToList())
                .Select(machine => (machine, random.Next(1, 100))),
        ];
        int horizon = steps.Sum(step => step.Length);
        return new($"job shop {jobs} × {machines}, seed {seed}", ForCpSat, ("AddNoOverlap", Build));

        bool IsLast(int step) => step % machines == machines - 1;

        CpModel ForCpSat()
        {
            var model = new CpModel();
            IntVar[] starts = Array.ConvertAll(steps, _ => model.NewIntVar(0, horizon, ""));
            IntVar end = model.NewIntVar(0, horizon, "");
            for (int i = 0; i < steps.Length; i++)
                model.Add(starts[i] + steps[i].Length <= (IsLast(i) ? end : starts[i + 1]));
            foreach (var users in steps.Zip(starts).GroupBy(pair => pair.First.Machine))
                model.AddNoOverlap(users.Select(pair => model.NewFixedSizeIntervalVar(pair.Second, pair.First.Length, "")));
            model.Minimize(end);
            return model;
        }

        Model Build()
        {
            var model = new Model();
            LinearExpression[] starts = Array.ConvertAll(steps, _ => model.NewInteger(0, horizon));
            LinearExpression end = model.NewInteger(0, horizon);
            for (int i = 0; i < steps.Length; i++)
                model.Add(starts[i] + steps[i].Length <= (IsLast(i) ? end : starts[i + 1]));
            foreach (var users in steps.Zip(starts).GroupBy(pair => pair.First.Machine))
                model.AddNoOverlap(users.Select(pair => model.NewInterval(pair.Second, pair.First.Length)));
            model.Minimize(end);
            return model;
        }
    }

    /// <summary>A <c>memory</c> instance as boxes. Both solvers get the file's limits on the peak, and no hint.</summary>
    public static Case Memory(string path)
    {
        using var reader = new StreamReader(new GZipStream(File.OpenRead(path), CompressionMode.Decompress));
        string text = reader.ReadToEnd();
        long[] limits = Numbers(PeakLimits().Match(text));
        ILookup<long, long> later = Conflicts().Matches(text).Select(Numbers).ToLookup(pair => pair.Min(), pair => pair.Max());

        // The file lists buffers in the order of their births, so each lives until the birth of the last that it meets.
        Tensor[] tensors =
        [
            .. Sizes().Matches(text).Select(Numbers).Select(row =>
                new Tensor("", row[0], later[row[0]].Append(row[0]).Max() + 1, row[1])),
        ];
        return new($"memory {Path.GetFileName(path).Split('.')[0]}", ForCpSat, ("AddNoOverlap2D", Build));

        CpModel ForCpSat()
        {
            var model = new CpModel();
            IntVar peak = model.NewIntVar(limits[0], limits[1], "");
            NoOverlap2dConstraint boxes = model.AddNoOverlap2D();
            foreach ((_, long born, long dead, long size) in tensors)
            {
                IntVar offset = model.NewIntVar(0, limits[1] - size, "");
                boxes.AddRectangle(
                    model.NewFixedSizeIntervalVar(born, dead - born, ""), model.NewFixedSizeIntervalVar(offset, size, ""));
                model.Add(offset + size <= peak);
            }
            model.Minimize(peak);
            return model;
        }

        Model Build()
        {
            var model = new Model();
            LinearExpression peak = model.NewInteger(limits[0], limits[1]);
            List<(Interval, Interval)> boxes = [];
            foreach ((_, long born, long dead, long size) in tensors)
            {
                LinearExpression offset = model.NewInteger(0, limits[1] - size);
                boxes.Add((model.NewInterval(born, dead - born), model.NewInterval(offset, size)));
                model.Add(offset + size <= peak);
            }
            model.AddNoOverlap2D(boxes);
            model.Minimize(peak);
            return model;
        }
    }

    private static long[] Numbers(Match match) => [.. match.Groups.Values.Skip(1).Select(group => long.Parse(group.Value, null))];

    [GeneratedRegex(@"(\d+) <= x1 <= (\d+)")]
    private static partial Regex PeakLimits();

    [GeneratedRegex(@"\+1 x1 -1 x(\d+) >= (\d+)")]
    private static partial Regex Sizes();

    [GeneratedRegex(@"\+1 x(\d+) -1 x(\d+) \+")]
    private static partial Regex Conflicts();
}
