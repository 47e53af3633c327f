using BinaryIlp;

namespace Scheduling;

/// <summary>
/// Finds the shortest schedule and, among those, the one whose results wait least for their users. An instruction holds an
/// issue slot and its port for one cycle, and none need finish later than first fit's last.
/// </summary>
public sealed class Scheduler
{
    private readonly LinearExpression[] cycles;
    private readonly (LinearExpression, long)[] hint;

    public Scheduler(IReadOnlyList<Instruction> block)
    {
        int[] firstFit = BasicBlock.FirstFit(block);
        int horizon = BasicBlock.Length(block, firstFit);
        LinearExpression length = Model.NewInteger(0, horizon, "length"), waiting = 0;
        cycles = [.. block.Select(one => Model.NewIntegerFromDomain(Enumerable.Range(0, horizon).Select(cycle => (long)cycle)))];
        foreach ((Instruction instruction, LinearExpression cycle) in block.Zip(cycles))
        {
            Model.Add(cycle + instruction.Latency <= length);
            foreach (LinearExpression ready in instruction.Inputs.Select(input => cycles[input] + block[input].Latency))
            {
                Model.Add(ready <= cycle);
                waiting += cycle - ready;
            }
        }

        (Interval, LinearExpression)[] issues = [.. cycles.Select(cycle => (Model.NewInterval(cycle, 1), (LinearExpression)1))];
        Model.AddCumulative(issues, BasicBlock.IssueWidth);
        foreach (Port port in block.Select(instruction => instruction.Port).Distinct())
            Model.AddCumulative(issues.Where((_, i) => block[i].Port == port), port.Count);

        Model.Minimize(length);
        Model.ThenMinimize(waiting);
        hint = [(length, horizon), .. cycles.Select((cycle, i) => (cycle, firstFit[i]))];
    }

    public Model Model { get; } = new();

    /// <summary>The cycle of each instruction. The hint is a solution, so there is one whatever the limits.</summary>
    public (int[] Cycles, Result Result) Schedule(SolveOptions options)
    {
        Result result = Model.Solve(options with { IntegerHint = hint });
        return ([.. cycles.Select(cycle => (int)result.ValueOf(cycle))], result);
    }
}
