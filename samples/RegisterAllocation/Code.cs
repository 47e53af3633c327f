using System.Globalization;
using System.Text.RegularExpressions;

namespace RegisterAllocation;

/// <summary>
/// An operation. An operand that begins with a digit is a constant. A jump's operands go to its target's parameters.
/// </summary>
public sealed record Instruction(string? Result, string Operation, string[] Operands, string[] Targets)
{
    public IEnumerable<string> Uses => Operands.Where(operand => !char.IsAsciiDigit(operand[0]));

    public override string ToString() => (Result is null ? "" : $"{Result} = ") + string.Join(' ', [Operation, .. Operands])
        + (Targets.Length == 0 ? "" : $" -> {string.Join(' ', Targets)}");
}

/// <summary>A basic block. Parameters take the place of phi nodes, and the frequency weighs its costs.</summary>
public sealed record Block(string Name, string[] Parameters, int Frequency, IList<Instruction> Instructions)
{
    public IEnumerable<string> Results => Instructions.Select(instruction => instruction.Result).OfType<string>();
}

/// <summary>
/// A function, in SSA form before allocation and over registers and stack slots after it. The first block is its entry.
/// </summary>
public sealed partial record Code(IReadOnlyList<Block> Blocks)
{
    public Block this[string name] =>
        Blocks.FirstOrDefault(block => block.Name == name) ?? throw new FormatException($"There is no block {name}.");

    public static Code Parse(string text)
    {
        List<Block> blocks = [];
        foreach (string line in text.Split('\n').Select(line => line.Split('#')[0].Trim()).Where(line => line.Length > 0))
        {
            if (Header().Match(line) is { Success: true } header)
            {
                int frequency = header.Groups[3].Success ? int.Parse(header.Groups[3].Value, CultureInfo.InvariantCulture) : 1;
                blocks.Add(new(header.Groups[1].Value, Words(header.Groups[2]), frequency, []));
            }
            else if (blocks.Count > 0 && Statement().Match(line) is { Success: true, Groups: var parts })
                blocks[^1].Instructions.Add(
                    new(Words(parts[1]).FirstOrDefault(), parts[2].Value, Words(parts[3]), Words(parts[4])));
            else
                throw new FormatException($"Expected a block header, or an instruction inside a block: {line}");
        }
        var code = new Code(blocks);
        code.Validate();
        return code;
    }

    public override string ToString() => string.Concat(Blocks.Select(block =>
        $"{block.Name}({string.Join(' ', block.Parameters)}){(block.Frequency == 1 ? "" : $" x{block.Frequency}")}:\n"
        + string.Concat(block.Instructions.Select(instruction => $"    {instruction}\n"))));

    private static string[] Words(Group group) => group.Value.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    [GeneratedRegex(@"^(\w+)\(([\w ]*)\)(?: x(\d{1,9}))?:$")]
    private static partial Regex Header();

    [GeneratedRegex(@"^(?:(\w+) = )?(\w+)([\w ]*)(?:->([\w ]+))?$")]
    private static partial Regex Statement();

    private void Validate()
    {
        if (Blocks.Count == 0)
            throw new FormatException("The function has no block.");
        HashSet<string> defined = [];
        foreach (string value in Blocks.SelectMany(b => b.Parameters.Concat(b.Results)))
        {
            if (!defined.Add(value))
                throw new FormatException($"{value} is defined twice.");
        }
        foreach (Instruction instruction in Blocks.SelectMany(block => block.Instructions))
        {
            if (instruction.Uses.FirstOrDefault(use => !defined.Contains(use)) is { } unknown)
                throw new FormatException($"{unknown} is never defined: {instruction}");
            bool isJump = instruction.Operation == "jump";
            if ((isJump && instruction.Targets.Length != 1)
                || instruction.Targets.Any(t => this[t].Parameters.Length != (isJump ? instruction.Operands.Length : 0)))
                throw new FormatException($"Targets and parameters do not match (only a jump passes values): {instruction}");
        }
    }
}
