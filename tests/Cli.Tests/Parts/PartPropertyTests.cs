using System.Numerics;
using System.Text.Json;
using BinaryIlp.BranchAndBound;
using static BinaryIlp.Cli.Tests.Parts.SplitSearch;

namespace BinaryIlp.Cli.Tests.Parts;

public class PartPropertyTests
{
    private static readonly string[] Switches = ["presolve", "presolve,tree", "local-search,dives,sub-models", "cuts"];

    [Fact]
    public void PartsInAnyOrderAgreeWithBruteForce()
    {
        int divided = 0;
        Seeded.ForAll(40, random =>
        {
            Problem problem = RandomModels.Any(random, random.Next(8, 15));
            divided += Exercise(random, problem, Oracle.Optimum(problem)) ? 1 : 0;
        });
        Assert.InRange(divided, 12, int.MaxValue);
    }

    [Fact]
    public void SoDoPartsOfModelsWithWholeIntegers()
    {
        int divided = 0;
        Seeded.ForAll(20, random =>
        {
            var shape = IntegerShape.Generate(random, 5, 5, isWide: random.Next(4) == 0);
            divided += Exercise(random, shape.ToProblem(), shape.Optimum()) ? 1 : 0;
        });
        Assert.InRange(divided, 6, int.MaxValue);
    }

    /// <summary>Returns whether more than one part was needed.</summary>
    private static bool Exercise(Random random, Problem problem, BigInteger? optimum)
    {
        optimum -= problem.ObjectiveConstant; // OPB has no constant.
        using var search = new SplitSearch(Oracle.ToOpb(problem));
        (int count, bool proves) = (random.Next(1, 9), random.Next(3) > 0);
        long SomeWork() => 1L << random.Next(6, 18);
        search.Split(count, SomeWork() / 8, proves ? ["--proof"] : []);
        int[] needed = Missing(Judge(search.Merge()));

        // One part is held back. The others are stopped, run twice, and run to the end, in any order.
        int last = needed.Length == 0 ? 0 : needed[random.Next(needed.Length)];
        int[] others = [.. Enumerable.Range(1, count + 1).Where(part => part != last)];
        int[] order = [.. others, .. others.Where(_ => random.Next(2) == 0)];
        random.Shuffle(order);
        foreach (int part in order)
        {
            string[] options = random.Next(2) == 0 ? ["--no-sharing"] : [];
            search.Part(part, options, "--work-limit", 4 * SomeWork(), "--slice", 4 * SomeWork(), "--disable",
                Switches[random.Next(Switches.Length)], "--threads", random.Next(8) == 0 ? 2 : 1);
        }
        Judge(search.Merge());
        Array.ForEach(others, part => Assert.Equal("closed", Status(search.Part(part))));
        JsonElement almost = Judge(search.Merge());

        // Without an objective, one solution makes all the other parts needless.
        if (last != 0 && !(problem.Objective is null && almost.GetProperty("solution").ValueKind == JsonValueKind.Object))
        {
            Assert.Equal([last], Missing(almost));
            Assert.Contains(Status(almost), (string[])["feasible", "unknown"]);
            search.Part(last, "--work-limit", SomeWork());
            if (random.Next(2) == 0)
                Succeed("split", search.Folder, "--parts", random.Next(1, 6), "--work-limit", SomeWork() / 8);
        }

        JsonElement answer = Judge(search.Finish().Merge());
        Assert.Equal(optimum is null ? "infeasible" : "optimal", Status(answer));
        Assert.Equal(problem.Objective is null ? null : optimum, Number(answer, "objective"));
        if (proves)
        {
            string claim = optimum is null ? "UNSATISFIABLE"
                : problem.Objective is null ? "SATISFIABLE" : $"BOUNDS {optimum} <= obj <= {optimum}";
            Assert.Equal("VERIFIED " + claim, search.Verdict());
        }
        return needed.Length > 1;

        JsonElement Judge(JsonElement merged)
        {
            Assert.False(Number(merged, "bound") > optimum || Number(merged, "objective") < optimum);
            Assert.Equal(Missing(merged).Length == 0, Status(merged) is "optimal" or "infeasible");
            Assert.Empty(merged.GetProperty("ignored").EnumerateArray());
            return merged;
        }
    }
}
