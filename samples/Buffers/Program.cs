using BinaryIlp;
using Buffers;

if (args is not [string path])
{
    Console.Error.WriteLine("Usage: Buffers BUFFERS.csv");
    return 2;
}

try
{
    IReadOnlyList<Tensor> tensors = Tensor.Parse(File.ReadAllText(path));
    (long[] offsets, Result result) = new Planner(tensors).Plan(new() { WorkLimit = 1_000_000_000 });
    Console.WriteLine($"# first fit: {Tensor.Peak(tensors, Tensor.FirstFit(tensors))} bytes");
    Console.WriteLine($"# solver ({result.Status}): {Tensor.Peak(tensors, offsets)} bytes");
    foreach ((Tensor tensor, long offset) in tensors.Zip(offsets))
        Console.WriteLine($"{offset,10}  {tensor.Name}");
    return 0;
}
catch (Exception failure) when (failure is IOException or FormatException)
{
    Console.Error.WriteLine($"{path}: {failure.Message}");
    return 2;
}
