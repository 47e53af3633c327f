using System.Text;
using BinaryIlp.BranchAndBound;
using BinaryIlp.BranchAndBound.Blocks;
using BinaryIlp.BranchAndBound.Entry;
using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Proof;
using BinaryIlp.BranchAndBound.Reasoning;
using BinaryIlp.BranchAndBound.Work;
using BinaryIlp.Checker;

namespace BinaryIlp.Tests;

public class BlockTests
{
    [Fact]
    public void A_blocks_row_holds_for_every_solution_and_its_proof_checks()
    {
        int knapsacks = 0, groups = 0;
        Seeded.ForAll(120, random =>
        {
            Problem problem = RandomModels.Any(random, 10);
            int n = problem.VariableCount;
            using var stream = new MemoryStream();
            var context = new ThreadContext(new(), 0, new(stream, problem, new()));
            ProofWriter proof = context.ProofFor(Normaliser.Objective<Wide>(problem, out _).Origin);
            List<Row<Wide>> rows = Normaliser.Rows<Wide>(problem, n, context, proof);
            double[] point = [.. Enumerable.Range(0, n).Select(_ => random.Next(3) == 0 ? random.Next(2) : random.NextDouble())];
            bool[][] solutions = [.. Enumerable.Range(0, 1 << n)
                .Select(bits => Enumerable.Range(0, n).Select(v => ((bits >> v) & 1) != 0).ToArray())
                .Where(values => problem.FirstViolatedRow(values) < 0)];
            var finder = new BlockFinder<Wide>(rows, point, context.Spend);
            foreach (Block<Wide> block in finder.Knapsacks().Concat(finder.Groups(new(1))))
            {
                if (BlockRows.Derive(block, point, long.MaxValue, proof, context.Spend) is not { } row)
                    continue;
                (knapsacks, groups) = block.Rows.Count == 1 ? (knapsacks + 1, groups) : (knapsacks, groups + 1);
                Assert.All(solutions, values => Assert.True(row.IsSatisfiedBy(values)));

                // The proof's row is this very row.
                string terms = string.Concat(row.Literals.Select((literal, k) =>
                    $"{row.Coefficients[k].Big} {(Lit.IsNegated(literal) ? "~" : "")}x{Lit.Variable(literal) + 1} "));
                context.Log.Text.Raw(Encoding.UTF8.GetBytes($"e {terms}>= {row.Degree.Big} : ")).Id(row.Id);
                context.Log.EndRule();
            }
            context.Log.Text.Raw("output NONE ;\nconclusion NONE ;\nend pseudo-Boolean proof ;\n"u8);
            context.Log.Flush();
            stream.Position = 0;
            ProofChecker.Check(new MemoryStream(Encoding.UTF8.GetBytes(Oracle.ToOpb(problem))), stream);
        });
        Assert.True(knapsacks > 30 && groups > 30, $"{knapsacks} knapsacks and {groups} groups");
    }

    /// <summary>Each triangle needs two of its corners, where the relaxation takes one and a half.</summary>
    [Fact]
    public void The_root_of_a_large_model_takes_the_rows_of_blocks_into_its_proof()
    {
        var problem = new Problem { VariableCount = 330, Objective = new() };
        for (int v = 0; v < 330; v++)
        {
            problem.Objective.Add(Lit.Positive(v), 3 + (v % 3));
            problem.AddCount([Lit.Positive(v), Lit.Positive(v % 3 == 2 ? v - 2 : v + 1)], RowSense.AtLeast, 1);
        }
        var request = new SolveRequest { Disabled = BruteForceTests.AllBut(Techniques.BlockCuts) };
        Assert.Equal(110 * 7, Oracle.SolveAndVerify(problem, request).Cost);

        // Nothing else in this search defines a variable.
        using var proof = new MemoryStream();
        Solver.Solve(problem, request with { Proof = proof });
        Assert.Contains("_y", Encoding.UTF8.GetString(proof.ToArray()));
    }
}
