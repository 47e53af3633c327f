using Scheduling;

namespace BinaryIlp.Tests.Api;

public class SchedulingSampleTests
{
    [Fact]
    public void The_schedule_is_legal_shortest_and_then_waits_least() => Seeded.ForAll(60, random =>
    {
        string[] operations = ["load", "mul", "add", "add"];
        IReadOnlyList<Instruction> block = BasicBlock.Parse(string.Join('\n', Enumerable.Range(0, random.Next(7)).Select(i =>
            $"v{i} = {operations[random.Next(4)]} v{random.Next(-3, i)} v{random.Next(-3, i)}")));
        int horizon = BasicBlock.Length(block, BasicBlock.FirstFit(block));

        IEnumerable<int[]> legal = [[]];
        foreach (Instruction _ in block)
            legal = legal.SelectMany(some => Enumerable.Range(0, horizon).Select(t => (int[])[.. some, t]))
                .Where(s => IsLegal(block, s));

        (int[] cycles, Result result) = new Scheduler(block).Schedule(new());
        Assert.True(IsLegal(block, cycles));
        Assert.Equal(legal.Min(schedule => Quality(block, schedule)), Quality(block, cycles));
        Assert.Equal(Quality(block, cycles), ((int)result.Solution.Objectives[0], (int)result.Solution.Objectives[1]));
    });

    [Theory]
    [InlineData("complex-product")]
    [InlineData("hash-round")]
    [InlineData("horner")]
    public void The_examples_beat_first_fit(string name)
    {
        var block = BasicBlock.Parse(File.ReadAllText(Path.Combine(Repository.Root, $"samples/Scheduling/examples/{name}.txt")));
        int[] cycles = new Scheduler(block).Schedule(new()).Cycles;
        Assert.True(IsLegal(block, cycles));
        Assert.True(Quality(block, cycles).Length < Quality(block, BasicBlock.FirstFit(block)).Length);
    }

    /// <summary>The cycles may be those of the first few instructions only.</summary>
    private static bool IsLegal(IReadOnlyList<Instruction> block, int[] cycles) => Enumerable.Range(0, cycles.Length).All(i =>
        block[i].Inputs.All(input => cycles[input] + block[input].Latency <= cycles[i])
        && cycles.Count(cycle => cycle == cycles[i]) <= BasicBlock.IssueWidth
        && cycles.Where((cycle, j) => cycle == cycles[i] && block[j].Port == block[i].Port).Count() <= block[i].Port.Count);

    private static (int Length, int Waiting) Quality(IReadOnlyList<Instruction> block, int[] cycles) => (
        block.Select((instruction, i) => cycles[i] + instruction.Latency).Append(0).Max(),
        block.SelectMany((instruction, i) =>
            instruction.Inputs.Select(input => cycles[i] - cycles[input] - block[input].Latency)).Sum());
}
