using BinaryIlp;

namespace RegisterAllocation;

/// <summary>
/// Gives each SSA value one register, or a stack slot of its own, for its whole life. The target reads at most one operand
/// of an instruction from the stack. Each stack access costs 2 and each copy at a jump costs 1, times the block's frequency.
/// </summary>
public sealed class Allocator
{
    private const int StackCost = 2;

    private readonly Code code;
    private readonly OrderedDictionary<string, (Variable[] Registers, Variable Spilled)> homes = [];

    public Allocator(Code code, int registerCount)
    {
        this.code = code;
        List<string[]> cliques = Liveness.Cliques(code);
        foreach (string value in cliques.OrderByDescending(clique => clique.Length).SelectMany(clique => clique).Distinct())
        {
            // Registers are interchangeable, so the k-th value may as well take one of the first k.
            Variable[] registers = Model.NewVariables(Math.Min(registerCount, homes.Count + 1), value);
            homes[value] = (registers, Model.NewVariable($"spill {value}"));
            Model.AddExactlyOne([.. registers, homes[value].Spilled]);
        }
        foreach (string[] clique in cliques)
        {
            for (int register = 0; register < registerCount; register++)
                Model.Add(LinearExpression.Sum(clique, value => In(value, register)) <= 1);
        }

        LinearExpression cost = 0;
        foreach (Block block in code.Blocks)
        {
            foreach (Instruction instruction in block.Instructions)
                cost += block.Frequency * (instruction.Operation == "jump" ? CopyCost(instruction) : AccessCost(instruction));
        }
        Model.Minimize(cost);
    }

    public Model Model { get; } = new();

    /// <summary>The function over registers r0, r1, ... and stack slots such as [x].</summary>
    public Code Rewrite(Solution solution)
    {
        return new([.. code.Blocks.Select(block => block with
        {
            Parameters = block == code.Blocks[0] ? [.. block.Parameters.Select(Home)] : [],
            Instructions = [.. block.Instructions.SelectMany(Lower)],
        })]);

        string Home(string operand) =>
            !homes.TryGetValue(operand, out var home) ? operand
            : solution[home.Spilled] ? $"[{operand}]"
            : $"r{Array.FindIndex(home.Registers, register => solution[register])}";

        IEnumerable<Instruction> Lower(Instruction old) => old.Operation == "jump"
            ? [.. Sequence([.. Copies(old).Select(copy => (Home(copy.To), Home(copy.From)))]), old with { Operands = [] }]
            : [old with { Result = old.Result is null ? null : Home(old.Result), Operands = [.. old.Operands.Select(Home)] }];
    }

    /// <summary>Orders copies that are meant to happen at once. When only cycles are left, a swap shortens one.</summary>
    private static IEnumerable<Instruction> Sequence(List<(string To, string From)> copies)
    {
        for (copies.RemoveAll(c => c.To == c.From); copies.Count > 0; copies.RemoveAll(c => c.To == c.From))
        {
            int free = copies.FindIndex(copy => !copies.Exists(other => other.From == copy.To));
            (string to, string from) = copies[Math.Max(free, 0)];
            copies.RemoveAt(Math.Max(free, 0));
            yield return free >= 0 ? new(to, "copy", [from], []) : new(null, "swap", [to, from], []);
            if (free < 0)
                copies = copies.ConvertAll(copy => copy.From == to ? (copy.To, from) : copy);
        }
    }

    private IEnumerable<(string To, string From)> Copies(Instruction jump) => code[jump.Targets[0]].Parameters.Zip(jump.Operands);

    private LinearExpression In(string value, int register) =>
        register < homes[value].Registers.Length ? homes[value].Registers[register] : (LinearExpression)0;

    private LinearExpression AccessCost(Instruction instruction)
    {
        LinearExpression reads = LinearExpression.Sum(instruction.Uses, use => homes[use].Spilled);
        if (instruction.Uses.Count() > 1)
            Model.Add(reads <= 1, name: instruction.ToString());
        return StackCost * (instruction.Result is null ? reads : reads + homes[instruction.Result].Spilled);
    }

    /// <summary>A copy is coalesced away when both its ends have the same register.</summary>
    private LinearExpression CopyCost(Instruction jump)
    {
        LinearExpression cost = 0;
        foreach ((string to, string from) in Copies(jump).Where(copy => copy.To != copy.From))
        {
            cost += StackCost * homes[to].Spilled;
            if (!homes.TryGetValue(from, out var source))
            {
                cost += 1;
                continue;
            }
            Variable copied = Model.NewVariable($"copy {from} to {to}");
            Model.AddImplication(source.Spilled, copied);
            for (int register = 0; register < source.Registers.Length; register++)
                Model.Add(copied >= In(from, register) - In(to, register));
            cost += copied + StackCost * source.Spilled;
        }
        return cost;
    }
}
