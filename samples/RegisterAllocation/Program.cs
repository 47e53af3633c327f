using BinaryIlp;
using RegisterAllocation;

if (args is not [string path, string count] || !int.TryParse(count, out int registers) || registers < 0)
{
    Console.Error.WriteLine("Usage: RegisterAllocation FUNCTION.ssa REGISTERS");
    return 2;
}

try
{
    Code code = Code.Parse(File.ReadAllText(path));
    Console.WriteLine($"# before\n{code}");

    var allocator = new Allocator(code, registers);
    var budget = new SolveOptions { WorkLimit = 1_000_000_000 };
    Result result = allocator.Model.Solve(budget);
    if (!result.HasSolution)
    {
        Console.WriteLine(
            $"# No allocation to {registers} registers. {allocator.Model.Explain(budget with { Previous = result })}");
        return 1;
    }
    Console.Write($"# after: {result}\n{allocator.Rewrite(result.Solution)}");
    return 0;
}
catch (Exception failure) when (failure is IOException or FormatException)
{
    Console.Error.WriteLine($"{path}: {failure.Message}");
    return 2;
}
