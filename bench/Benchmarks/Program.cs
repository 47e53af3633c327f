namespace BinaryIlp.Benchmarks;

internal static class Program
{
    // One line each: new("name", "What it measures.", SomeBenchmark.Run),
    private static int Main(string[] args) => Subcommand.Dispatch(args,
    [
    ]);
}
