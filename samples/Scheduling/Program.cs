using BinaryIlp;
using Scheduling;

if (args is not [string path])
{
    Console.Error.WriteLine("Usage: Scheduling BLOCK.txt");
    return 2;
}

try
{
    IReadOnlyList<Instruction> block = BasicBlock.Parse(File.ReadAllText(path));
    int[] firstFit = BasicBlock.FirstFit(block);
    Print("first fit", block, firstFit);
    (int[] cycles, Result result) = new Scheduler(block).Schedule(new() { WorkLimit = 1_000_000_000 });
    Print($"solver ({result.Status})", block, cycles);
    return 0;
}
catch (Exception failure) when (failure is IOException or FormatException)
{
    Console.Error.WriteLine($"{path}: {failure.Message}");
    return 2;
}

static void Print(string title, IReadOnlyList<Instruction> block, int[] cycles)
{
    int length = BasicBlock.Length(block, cycles);
    Console.WriteLine($"# {title}: {length} cycles");
    var issued = block.Index().ToLookup(entry => cycles[entry.Index], entry => entry.Item.Text);
    for (int cycle = 0; cycle < length; cycle++)
        Console.WriteLine($"{cycle,3}  {string.Join("  |  ", issued[cycle])}".TrimEnd());
}
