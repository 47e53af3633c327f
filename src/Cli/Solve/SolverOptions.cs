using System.CommandLine;
using System.Text;
using BinaryIlp.BranchAndBound;
using BinaryIlp.Cli.Common;

namespace BinaryIlp.Cli.Solve;

/// <summary>The options that steer the search, which <c>solve</c> and <c>bench</c> share.</summary>
internal sealed class SolverOptions
{
    private static readonly string[] TechniqueNames = Array.ConvertAll(Enum.GetNames<Techniques>()[1..], KebabCase);

    private readonly Option<double?> timeLimit = CommonOptions.TimeLimit();
    private readonly Option<long?> threads = CommonOptions.Threads();

    private readonly Option<long?> workLimit = CommonOptions.Integer(
        "--work-limit", "Stop after this much work. Unlike a time limit, it repeats exactly.", 0, long.MaxValue);

    private readonly Option<long?> memoryLimit = CommonOptions.Integer(
        "--memory-limit", "Megabytes for open nodes, learned rows and factors; 1024 by default.", 1, 1 << 30);

    private readonly Option<long?> seed = CommonOptions.Integer("--seed", "Varies the search.", int.MinValue, uint.MaxValue);

    private readonly Option<double?> gap = CommonOptions.Number(
        "--gap", "G", "Stop once the bound is within this share of the best solution, such as 0.01.", 0, 1e9);

    private readonly Option<string> relaxation = CommonOptions.Choice(
        "--relaxation", "What bounds the search.", "auto", "chubanov", "reflect", "experts", "none");

    private readonly Option<string[]> disable = new("--disable")
    {
        HelpName = "A,B",
        Description = "Techniques to switch off: " + string.Join(", ", TechniqueNames),
    };

    public void AddTo(Command command)
    {
        foreach (Option option in new Option[] { timeLimit, workLimit, memoryLimit, gap, threads, seed, relaxation, disable })
            command.Add(option);
    }

    public SolveRequest Read(ParseResult parse)
    {
        var defaults = new SolveRequest();
        return new()
        {
            TimeLimit = parse.GetValue(timeLimit) is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
            WorkLimit = parse.GetValue(workLimit) ?? defaults.WorkLimit,
            MemoryLimit = parse.GetValue(memoryLimit) << 20 ?? defaults.MemoryLimit,
            Gap = parse.GetValue(gap) ?? defaults.Gap,
            Threads = (int)(parse.GetValue(threads) ?? defaults.Threads),
            Seed = unchecked((int)(parse.GetValue(seed) ?? defaults.Seed)),
            Relaxation = parse.GetValue(relaxation) is { } word and not "auto"
                ? Enum.Parse<RelaxationKind>(word, ignoreCase: true)
                : RelaxationKind.Auto,
            Disabled = parse.GetResult(disable) is null ? Techniques.None : ParseTechniques(parse.GetRequiredValue(disable)),
        };
    }

    private static Techniques ParseTechniques(string[] lists)
    {
        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        Techniques all = Techniques.None;
        foreach (string name in string.Join(',', lists).Split(',', Tidy))
        {
            all |= TechniqueNames.Contains(name)
                ? Enum.Parse<Techniques>(name.Replace("-", ""), ignoreCase: true)
                : throw new UsageException($"--disable does not know '{name}'. It knows: {string.Join(", ", TechniqueNames)}.");
        }
        return all;
    }

    private static string KebabCase(string name)
    {
        var text = new StringBuilder();
        foreach (char c in name)
            text.Append(char.IsUpper(c) && text.Length > 0 ? "-" : "").Append(char.ToLowerInvariant(c));
        return text.ToString();
    }
}
