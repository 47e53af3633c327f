using System.IO.Compression;
using System.Text;

namespace BinaryIlp.Cli.Tests;

public sealed class ProofCheckTests : IDisposable
{
    private const string Maximum = "max: +1.5 aa +2.5 bb ;\n+1 aa +1 bb <= 1 ;\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(Models.Small, "soli ~x1 x2 x3; rup 1 x1 >= 1; rup >= 1;", "BOUNDS 5 5",
        "the minimum is 5", "BOUNDS 5 <= obj <= 5")]
    [InlineData(Models.Small, "", "BOUNDS 2 6 : x1 x2 ~x3", "the minimum is between 2 and 6", "BOUNDS 2 <= obj <= 6")]
    [InlineData(Models.Small, "", "BOUNDS 2 INF", "no solution has a value below 2", "BOUNDS 2 <= obj <= INF")]
    [InlineData(Models.Small, "", "NONE", "nothing: every step holds, but the proof makes no claim", "NO CONCLUSION")]
    [InlineData(Models.Infeasible, "rup >= 1;", "UNSAT", "the model has no solution", "UNSATISFIABLE")]
    [InlineData("+1 left +1 ~right >= 2 ;\n", "", "SAT : left ~right", "the model has a solution", "SATISFIABLE")]
    [InlineData("@both +1 x1 +1 x2 >= 3 ;\n", "", "UNSAT : @both", "the model has no solution", "UNSATISFIABLE")]
    [InlineData(Maximum, "soli ~x1 x2; rup >= 1;", "BOUNDS -25 -25", "the maximum is 2.5", "BOUNDS -25 <= obj <= -25")]
    [InlineData(Maximum, "", "BOUNDS -40 -15 : x1 ~x2", "the maximum is between 1.5 and 4", "BOUNDS -40 <= obj <= -15")]
    [InlineData("min: +2 x1 +7 ;\n+1 x1 >= 1 ;\n", "pol 1 2 *;", "BOUNDS 2 2 : x1", "the minimum is 9", "BOUNDS 2 <= obj <= 2")]
    public void Prints_what_was_proven(string model, string steps, string claim, string meaning, string verdict)
    {
        Ran ran = Check(model, scratch.Write("proof.pbp", Proof(steps, claim)));
        Assert.Equal([$"c proven: {meaning}", $"s VERIFIED {verdict}"], ran.Lines[^2..]);
        Assert.Equal(0, ran.ExitCode);
    }

    [Fact]
    public void Names_the_line_that_fails()
    {
        string proof = scratch.Write("proof.pbp", Proof("f 1;\n  rup 1 x1 >= 1;", "NONE"));
        Ran ran = Check(Models.Small, proof);
        Assert.Equal([$"c {proof}:3:3: the row does not follow by unit propagation", "s NOT VERIFIED"], ran.Lines);
        Assert.Equal(1, ran.ExitCode);
    }

    [Fact]
    public void Reads_a_compressed_proof()
    {
        using (var packed = new GZipStream(File.Create(scratch["proof.gz"]), CompressionLevel.Fastest))
            packed.Write(Encoding.ASCII.GetBytes(Proof("rup >= 1;", "UNSAT")));
        Assert.Equal(["VERIFIED UNSATISFIABLE"], Check(Models.Infeasible, scratch["proof.gz"]).LinesOf('s'));
    }

    [Fact]
    public void A_missing_proof_or_a_broken_model_is_bad_input()
    {
        Ran missing = Check(Models.Small, scratch["none.pbp"]);
        Assert.Equal((2, true), (missing.ExitCode, missing.Error.Contains("no such file")));
        Ran broken = Check("+1 x1 >= ;\n", scratch.Write("proof.pbp", Proof("", "NONE")));
        Assert.Equal((2, true), (broken.ExitCode, broken.Error.Contains("model.opb:1:")));
    }

    private static string Proof(string steps, string claim) =>
        $"pseudo-Boolean proof version 3.0\n{steps}\noutput NONE;\nconclusion {claim};\nend pseudo-Boolean proof;\n";

    private Ran Check(string model, string proofPath) =>
        Bilp.Run("check", scratch.Write("model.opb", model), "--proof", proofPath);
}
