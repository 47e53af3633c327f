namespace BinaryIlp;

/// <summary>One benchmark. <paramref name="Run"/> gets the arguments after its name and returns the exit code.</summary>
internal sealed record Subcommand(string Name, string Summary, Func<string[], int> Run)
{
    public static int Dispatch(string[] args, params Subcommand[] subcommands)
    {
        if (args.Length > 0 && Array.Find(subcommands, subcommand => subcommand.Name == args[0]) is { } chosen)
            return chosen.Run(args[1..]);
        Console.Error.WriteLine("Name one of these:");
        foreach (Subcommand subcommand in subcommands)
            Console.Error.WriteLine($"  {subcommand.Name,-12} {subcommand.Summary}");
        return 2;
    }
}
