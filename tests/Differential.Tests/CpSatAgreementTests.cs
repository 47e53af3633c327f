using BinaryIlp.BranchAndBound;
using BinaryIlp.BranchAndBound.Entry;
using BinaryIlp.Peers.Corpus;

namespace BinaryIlp.Differential.Tests;

public sealed class CpSatAgreementTests
{
    /// <summary>Far more than any of these models needs; it turns a hang into a failure.</summary>
    private const long AmpleWork = 5_000_000_000;

    public static TheoryData<string> ShapeNames { get; } = [.. Shapes.All.Keys];

    [Theory]
    [MemberData(nameof(ShapeNames))]
    public void We_prove_what_CP_SAT_proves_and_no_setting_contradicts_it(string shape) => Seeded.ForAll(12, random =>
    {
        Problem problem = Shapes.Generate(shape, random);
        Assert.InRange(problem.VariableCount, 30, 200);
        SolveOutcome truth = CpSatPeer.Solve(problem, CpSatPeer.OneWorker, TimeSpan.FromMinutes(5)).Outcome;
        Assert.True(truth.Status is OutcomeStatus.Optimal or OutcomeStatus.Infeasible, "CP-SAT did not finish.");

        SolveOutcome ours = Solver.Solve(problem, new() { WorkLimit = AmpleWork });
        Assert.Equal((truth.Status, truth.Cost), (ours.Status, ours.Cost));
        AssertConsistent(problem, truth, ours);

        var varied = new SolveRequest
        {
            Relaxation = random.GetItems(Enum.GetValues<RelaxationKind>(), 1)[0],
            Disabled = Enum.GetValues<Techniques>().Where(_ => random.Next(3) == 0).Aggregate(Techniques.None, (a, b) => a | b),
            Seed = random.Next(),
            Threads = random.Next(4) == 0 ? 2 : 1,
            WorkLimit = 1L << random.Next(16, 27),
        };
        AssertConsistent(problem, truth, Solver.Solve(problem, varied));
    });

    /// <summary>What must hold of a run that may have stopped early.</summary>
    private static void AssertConsistent(Problem problem, SolveOutcome truth, SolveOutcome ours)
    {
        if (ours.Status is OutcomeStatus.Optimal or OutcomeStatus.Infeasible)
            Assert.Equal((truth.Status, truth.Cost), (ours.Status, ours.Cost));
        Assert.False(ours.Bound > truth.Cost, $"The bound {ours.Bound} passes the optimum {truth.Cost}.");
        Assert.Equal(ours.Status is OutcomeStatus.Optimal or OutcomeStatus.Feasible, ours.Solution is not null);
        if (ours.Solution is null)
            return;
        Assert.Equal(-1, problem.FirstViolatedRow(ours.Solution));
        Assert.Equal(problem.Objective is null ? null : problem.Cost(ours.Solution), ours.Cost);
    }
}
