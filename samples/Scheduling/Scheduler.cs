using BinaryIlp;

namespace Scheduling;

/// <summary>
/// Finds the shortest schedule and, among those, the one whose results wait least for their users. There is a variable for
/// each instruction and each cycle in which it could issue without making the schedule longer than first fit's.
/// </summary>
public sealed class Scheduler
{
    private readonly int[] earliest;
    private readonly Variable[][] issues;
    private readonly List<Variable> hint = [];

    public Scheduler(IReadOnlyList<Instruction> block)
    {
        int[] firstFit = BasicBlock.FirstFit(block);
        int horizon = BasicBlock.Length(block, firstFit);
        int[] all = [.. Enumerable.Range(0, block.Count)];
        (int From, int To)[] edges = [.. all.SelectMany(i => block[i].Inputs.Select(input => (input, i)))];

        earliest = new int[block.Count];
        int[] tail = [.. block.Select(instruction => instruction.Latency)];
        foreach ((int from, int to) in edges)
            earliest[to] = Math.Max(earliest[to], earliest[from] + block[from].Latency);
        foreach ((int from, int to) in edges.Reverse())
            tail[from] = Math.Max(tail[from], block[from].Latency + tail[to]);

        issues = [.. all.Select(i => Model.NewVariables(horizon - tail[i] - earliest[i] + 1))];
        foreach (int i in all)
        {
            Model.AddExactlyOne(issues[i]);
            hint.Add(issues[i][firstFit[i] - earliest[i]]);
        }

        // A row for each cycle is much tighter than one comparison of the two issue times.
        foreach ((int from, int to) in edges)
        {
            for (int cycle = earliest[to]; cycle < horizon - tail[from] + block[from].Latency; cycle++)
                Model.Add(Between(to, 0, cycle) <= Between(from, 0, cycle - block[from].Latency));
        }
        for (int cycle = 0; cycle < horizon; cycle++)
        {
            Model.Add(LinearExpression.Sum(all, i => Between(i, cycle, cycle)) <= BasicBlock.IssueWidth);
            foreach (var users in all.GroupBy(i => block[i].Port).Where(users => users.Key.Count < BasicBlock.IssueWidth))
                Model.Add(LinearExpression.Sum(users, i => Between(i, cycle, cycle)) <= users.Key.Count);
        }

        // Each cycle past the critical path is paid for if any instruction issues too late to avoid it.
        int criticalPath = tail.DefaultIfEmpty().Max();
        Variable[] overruns = Model.NewVariables(horizon - criticalPath, "overrun");
        for (int k = 0; k < overruns.Length; k++)
        {
            foreach (int i in all)
                Model.Add(Between(i, criticalPath + k - tail[i] + 1, horizon) <= overruns[k]);
        }
        Model.Minimize(criticalPath + LinearExpression.Sum(overruns));
        Model.ThenMinimize(LinearExpression.Sum(edges, edge => Cycle(edge.To) - Cycle(edge.From) - block[edge.From].Latency));
    }

    public Model Model { get; } = new();

    /// <summary>The cycle of each instruction; null if a limit came before any solution.</summary>
    public (int[]? Cycles, Result Result) Schedule(SolveOptions options)
    {
        Result result = Model.Solve(options with { Hint = hint });
        return (result.HasSolution ? [.. issues.Select((_, i) => (int)result.ValueOf(Cycle(i)))] : null, result);
    }

    /// <summary>1 if the instruction issues in one of these cycles, and otherwise 0.</summary>
    private LinearExpression Between(int instruction, int first, int last) =>
        LinearExpression.Sum(issues[instruction].Take(last - earliest[instruction] + 1).Skip(first - earliest[instruction]));

    private LinearExpression Cycle(int instruction) =>
        earliest[instruction] + LinearExpression.Sum(issues[instruction].Index(), issue => issue.Index * issue.Item);
}
