using System.Xml.Linq;
using BinaryIlp.BranchAndBound;
using BinaryIlp.Cli.Bench;

namespace BinaryIlp.Cli.Tests;

public sealed class BenchTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_sample_instances_have_their_listed_answers()
    {
        Ran ran = Bilp.RunProcess("bench", Path.Combine(Repository.Root, "instances"), "--time-limit", "60");
        Assert.Equal(0, ran.ExitCode);
        Assert.StartsWith("| all | 5 | 5 | 0 | 0 |", ran.Lines[^1]);
    }

    [Fact]
    public void A_wrong_answer_fails_the_run_and_the_rest_goes_on()
    {
        scratch.Write("a/lie.opb", Models.Small);
        scratch.Write("a/right.opb", Models.Small);
        scratch.Write("b/bad.opb", "+1 x1 >= ;");
        scratch.Write("b/unlisted.opb", Models.Infeasible);
        scratch.Write("expected.tsv",
            "file\texpected\r\na/lie.opb\toptimal 4\r\na/right.opb\toptimal 5\r\nb/bad.opb\terror :1:\r\n");
        Ran ran = Bilp.RunProcess("bench", scratch.Root, "--output", scratch["run.csv"], "--time-limit", "60");
        Assert.Equal(1, ran.ExitCode);
        Assert.Contains("a/lie.opb: wrong, expected optimal 4", ran.Output);
        Assert.Equal(
            [Verdict.Wrong, Verdict.Solved, Verdict.Solved, Verdict.Solved],
            RunFile.Load(scratch["run.csv"]).Select(row => row.Verdict));
    }

    [Theory]
    [InlineData("optimal 5", "optimal", "5.0", "5", "Solved")]
    [InlineData("optimal 5", "optimal", "6", "", "Wrong")]
    [InlineData("optimal 5", "feasible", "4", "3", "Wrong")]
    [InlineData("optimal 5", "feasible", "7", "5", "Unsolved")]
    [InlineData("optimal 5", "unknown", "", "6", "Wrong")]
    [InlineData("optimal 5", "infeasible", "", "", "Wrong")]
    [InlineData("optimal 5", "refused", "", "", "Wrong")]
    [InlineData("optimal 5", "crashed", "", "", "Unsolved")]
    [InlineData("optimal 100000000000000000001", "optimal", "100000000000000000000", "", "Wrong")]
    [InlineData("best 5", "optimal", "4", "4", "Solved")]
    [InlineData("best 5", "optimal", "6", "6", "Wrong")]
    [InlineData("best 5", "feasible", "3", "4", "Wrong")]
    [InlineData("infeasible", "feasible", "3", "", "Wrong")]
    [InlineData("satisfiable", "infeasible", "", "", "Wrong")]
    [InlineData("error flow", "optimal", "1", "1", "Wrong")]
    public void Answers_are_judged_in_both_senses(string expected, string status, string objective, string bound, string verdict)
    {
        var row = new BenchRow
        {
            Status = status,
            Sense = ObjectiveSense.Min,
            Objective = Decimals.Parse(objective),
            Bound = Decimals.Parse(bound),
        };
        Expectation expectation = Expectation.Parse(expected);
        Assert.Equal(verdict, Expectation.Judge(row, expectation).Verdict.ToString());
        BenchRow mirrored = row with { Sense = ObjectiveSense.Max, Objective = -row.Objective, Bound = -row.Bound };
        Assert.Equal(verdict, Expectation.Judge(mirrored, expectation with { Value = -expectation.Value }).Verdict.ToString());
    }

    [Fact]
    public void An_answer_after_the_limit_is_unsolved() =>
        Assert.Equal(Verdict.Unsolved, Expectation.Judge(new() { Status = "optimal", Seconds = 2, Limit = 1 }, null).Verdict);

    [Theory]
    [InlineData(false, 2, "violates row 1")]
    [InlineData(true, 5, "another cost")]
    public void Solutions_are_checked_against_the_file(bool first, int cost, string fault)
    {
        SolveOutcome claim = new() { Status = OutcomeStatus.Optimal, Solution = [first, true, false], Cost = cost };
        BenchRow row = WorkerLoop.Solve(scratch.Write("m.opb", Models.Small), default, (_, _) => (claim, default), () => { });
        Assert.Equal(Verdict.Wrong, Expectation.Judge(row, null).Verdict);
        Assert.Contains(fault, row.Note);
    }

    [LinuxFact]
    public void The_worker_is_replaced_after_a_crash_and_after_a_hang()
    {
        const string Script = """
            while read path; do
                echo chatter
                case $path in
                    crash) echo oops >&2; exit 7 ;;
                    hang) echo '@bench started'; read never ;;
                    *) echo "@bench $0" ;;
                esac
            done
            """;
        using var worker = new WorkerProcess(
            "sh", ["-c", Script, RunFile.ToCsv(new() { Status = "optimal" })], TimeSpan.FromSeconds(0.1));
        BenchRow[] rows = [.. new[] { "crash", "fine", "hang", "fine" }.Select(worker.Solve)];
        Assert.Equal(["crashed", "optimal", "hung", "optimal"], rows.Select(row => row.Status));
        Assert.Equal("exit code 7: oops", rows[0].Note);
    }

    [Theory]
    [InlineData("run.csv")]
    [InlineData("run.json")]
    public void A_run_reads_back_as_it_was_saved(string name)
    {
        BenchRow[] rows = [.. Run("a, \"b\"", 0.25), new() { Note = "é" }];
        RunFile.Save(scratch[name], rows);
        Assert.Equal(rows, RunFile.Load(scratch[name]));
    }

    [Fact]
    public void Runs_are_compared_and_plotted()
    {
        RunFile.Save(scratch["a.csv"], Run("a<", 0.3));
        RunFile.Save(scratch["b.json"], [.. Run("b", 1.5), new() { Solver = "b", File = "f/extra" }]);
        Ran ran = Bilp.Run("bench", "--compare", scratch["a.csv"], scratch["b.json"], "--plot", scratch["plot.svg"]);

        // √(0.4 × 10) − 0.1 and √(1.6 × 10) − 0.1; the gaps are 20/100 and 10/100.
        Assert.Contains("| f | 2 | 1, 1.900 | 1, 3.900 |", ran.Lines);
        Assert.Contains("| b | 1 | 0 | 0 | 3.900 | 2.05 | 20.00% | 10.00% |", ran.Lines);
        Assert.Equal(2, XDocument.Load(scratch["plot.svg"]).Descendants().Count(element => element.Name.LocalName == "polyline"));
    }

    [Fact]
    public void A_family_finds_its_answers_in_the_collections_table()
    {
        string table = scratch.Write("expected.tsv", "file\texpected\tscip\thighs\na/m.opb.gz\toptimal 5\t0.5\t-\n");
        scratch.Write("a/m.opb.gz", "");
        scratch.Write("a/notes.md", "");
        scratch.Write("other/n.opb", "");
        scratch.Write("other/expected.tsv", "");
        var expected = new Instance("a/m.opb.gz", Path.GetFullPath(scratch["a/m.opb.gz"]), Expectation.Parse("optimal 5"), 0.5);
        Assert.Equal([expected], InstanceList.Find(scratch["a"], table));
        Assert.Equal([expected], InstanceList.Find(scratch.Root, null));
    }

    [Fact]
    public void Bad_tables_and_runs_are_refused_with_their_place()
    {
        string table = scratch.Write("expected.tsv", "file\texpected\nm.opb\toptimum 5\n");
        Assert.Contains("expected.tsv:2:1:", Bilp.Run("bench", scratch.Root).Error);
        Assert.Contains("expected.tsv:2:1: not a run", Bilp.Run("bench", "--compare", table).Error);
    }

    private static BenchRow[] Run(string solver, double seconds)
    {
        var row = new BenchRow { Solver = solver, Limit = 9.9, Sense = ObjectiveSense.Min, Work = 3, Nodes = 2 };
        return
        [
            row with { File = "f/easy", Status = "optimal", Verdict = Verdict.Solved, Seconds = seconds },
            row with { File = "f/hard", Status = "feasible", Objective = new(100), Bound = new(80), Known = new(90) },
        ];
    }
}
