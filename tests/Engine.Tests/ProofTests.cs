using BinaryIlp.BranchAndBound;
using BinaryIlp.BranchAndBound.Entry;

namespace BinaryIlp.Tests;

public class ProofTests
{
    [Theory]
    [MemberData(nameof(BruteForceTests.Relaxations), MemberType = typeof(BruteForceTests))]
    public void The_proof_verifies_and_concludes_what_brute_force_finds(string name) => Seeded.ForAll(120, random =>
    {
        Problem problem = RandomModels.Any(random, random.Next(1, 14));
        SolveOutcome outcome = Oracle.SolveAndVerify(problem, new()
        {
            Relaxation = Enum.Parse<RelaxationKind>(name),
            Threads = random.Next(1, 3),
            Disabled = random.Next(2) == 0 ? Techniques.None : (Techniques)random.Next() & BruteForceTests.Everything,
        });
        Assert.Equal(Oracle.Optimum(problem), outcome.Solution is null ? null : problem.Cost(outcome.Solution));
        Assert.Equal(StopCause.Finished, outcome.Stop);
    });

    /// <summary>Too large for brute force, so that cuts, restarts and deletions happen; the checker is the oracle.</summary>
    [Theory]
    [MemberData(nameof(BruteForceTests.TechniqueNames), MemberType = typeof(BruteForceTests))]
    public void Every_technique_is_proven_on_larger_models_and_agrees_without_a_proof(string name) => Seeded.ForAll(20, random =>
    {
        Problem problem = RandomModels.Any(random, random.Next(25, 60));
        var request = new SolveRequest { Disabled = BruteForceTests.AllBut(Enum.Parse<Techniques>(name)), WorkLimit = 5_000_000 };
        SolveOutcome proven = Oracle.SolveAndVerify(problem, request), plain = Solver.Solve(problem, request);
        Assert.False(plain.Bound > proven.Cost || proven.Bound > plain.Cost);
        Assert.False(plain.Status == OutcomeStatus.Infeasible && proven.Solution is not null);
        Assert.False(proven.Status == OutcomeStatus.Infeasible && plain.Solution is not null);
    });

    [Fact]
    public void A_run_that_is_stopped_anywhere_proves_the_bounds_it_reports() => Seeded.ForAll(200, random =>
        Oracle.SolveAndVerify(RandomModels.Any(random, random.Next(30, 120)), new()
        {
            WorkLimit = 1L << random.Next(8, 24),
            Threads = random.Next(1, 3),
            Disabled = random.Next(2) == 0 ? Techniques.None : (Techniques)random.Next() & BruteForceTests.Everything,
        }));

    [Fact]
    public void A_full_stream_is_reported_and_the_answer_stands()
    {
        Problem problem = RandomModels.Shapes["cover"](new(1), 12);
        SolveOutcome outcome = Solver.Solve(problem, new() { Proof = new MemoryStream(new byte[10]) });
        Assert.NotNull(outcome.ProofError);
        Assert.Equal(Oracle.Optimum(problem), outcome.Cost);
    }
}
