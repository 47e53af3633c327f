namespace Scheduling;

/// <summary>An instruction, which issues on one port and needs the results of the earlier ones at these positions.</summary>
public sealed record Instruction(string Text, Port Port, int Latency, int[] Inputs);

/// <summary>A kind of pipelined execution port, of which the machine has <paramref name="Count"/>.</summary>
public sealed record Port(string Name, int Count);

/// <summary>Straight-line SSA code for a small in-order machine. Its loads and stores are taken not to alias.</summary>
public static class BasicBlock
{
    public const int IssueWidth = 2;

    private static readonly Port Memory = new("memory", 1), Multiplier = new("multiplier", 1), Arithmetic = new("alu", 2);

    /// <summary>Reads lines such as <c>c = add a b</c>. Operands that no earlier line defines are ready from the start.</summary>
    public static IReadOnlyList<Instruction> Parse(string text)
    {
        List<Instruction> block = [];
        Dictionary<string, int> definitions = [];
        foreach (string line in text.Split('\n').Select(line => line.Split('#')[0].Trim()).Where(line => line.Length > 0))
        {
            string[] words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            int start = words is [_, "=", _, ..] ? 2 : 0;
            (Port port, int latency) = words[start] switch
            {
                "load" => (Memory, 3),
                "store" => (Memory, 1),
                "mul" => (Multiplier, 3),
                "add" or "sub" or "xor" or "shl" => (Arithmetic, 1),
                _ => throw new FormatException($"Unknown operation: {line}"),
            };
            int[] inputs = [.. words[(start + 1)..].Where(definitions.ContainsKey).Select(word => definitions[word]).Distinct()];
            if (start > 0 && !definitions.TryAdd(words[0], block.Count))
                throw new FormatException($"{words[0]} is defined twice.");
            block.Add(new(line, port, latency, inputs));
        }
        return block;
    }

    /// <summary>The cycle by which every result is ready.</summary>
    public static int Length(IReadOnlyList<Instruction> block, int[] cycles) =>
        block.Select((instruction, i) => cycles[i] + instruction.Latency).DefaultIfEmpty().Max();

    /// <summary>The usual heuristic: each instruction in turn takes the first cycle that has its inputs and a port.</summary>
    public static int[] FirstFit(IReadOnlyList<Instruction> block)
    {
        int[] cycles = new int[block.Count];
        for (int i = 0; i < block.Count; i++)
        {
            cycles[i] = block[i].Inputs.Select(input => cycles[input] + block[input].Latency).DefaultIfEmpty().Max();
            while (IsFull(i))
                cycles[i]++;
        }
        return cycles;

        bool IsFull(int i)
        {
            Port[] taken = [.. Enumerable.Range(0, i).Where(j => cycles[j] == cycles[i]).Select(j => block[j].Port)];
            return taken.Length >= IssueWidth || taken.Count(port => port == block[i].Port) >= block[i].Port.Count;
        }
    }
}
