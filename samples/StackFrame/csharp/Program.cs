// The model of ../stack_frame.cpp, call for call, for a well-formed file. Both print the same layout and the same work.
using System.Globalization;
using BinaryIlp;

Slot[] slots = [.. File.ReadLines(args[0]).Where(line => line is [not '#', ..]).Select(Slot.Parse)];
long unshared = slots.Sum(slot => slot.Size + slot.Alignment - 1);

var model = new Model();
LinearExpression frame = model.NewInteger(0, unshared, "frame");
var offsets = new LinearExpression[slots.Length];
foreach ((int i, Slot slot) in slots.Index())
{
    offsets[i] = slot.Alignment * model.NewInteger(0, (unshared - slot.Size) / slot.Alignment, slot.Name);
    model.Add(frame - offsets[i] >= slot.Size);
    for (int j = 0; j < i; j++)
    {
        if (slot.First > slots[j].Last || slots[j].First > slot.Last)
            continue;
        Variable below = model.NewVariable();
        model.AddIf(below, offsets[j] - offsets[i] >= slot.Size);
        model.AddIf(!below, offsets[i] - offsets[j] >= slots[j].Size);
    }
}
model.Minimize(frame);

Result result = model.Solve(new SolveOptions { WorkLimit = 500_000_000 });
foreach ((Slot slot, LinearExpression offset) in slots.Zip(offsets))
    Console.WriteLine($"{slot.Name} at {result.ValueOf(offset)}");
string verdict = result.Status == SolveStatus.Optimal ? "optimal" : "at the limit";
Console.WriteLine($"frame of {result.Objective} bytes, {verdict}, work {result.Work}");

internal sealed record Slot(string Name, long Size, long Alignment, long First, long Last)
{
    public static Slot Parse(string line)
    {
        string[] fields = line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        long Field(int k) => long.Parse(fields[k], CultureInfo.InvariantCulture);
        return new(fields[0], Field(1), Field(2), Field(3), Field(4));
    }
}
