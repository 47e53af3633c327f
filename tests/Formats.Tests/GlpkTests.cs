using System.Diagnostics;
using System.Text.RegularExpressions;
using BinaryIlp.Cli.Common;

namespace BinaryIlp.Formats.Tests;

/// <summary>GLPK as an independent reader and writer of LP and MPS.</summary>
public sealed class GlpkTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [TheoryNeeding("glpsol")]
    [InlineData("lp", "--lp")]
    [InlineData("mps", "--freemps")]
    [InlineData("mps", "--mps")]
    public void Glpk_finds_our_optimum_in_what_we_write(string format, string option)
    {
        (string, string)[] models =
        [
            (Samples.Opb, "9"), (Samples.Wbo, "4"), (Samples.Wcnf, "6"), ("min: 2.5;", "2.5"),
            (Samples.Lp, format == "lp" ? "3.75" : "-3.75"),
        ];
        foreach ((string text, string answer) in models)
            Assert.Equal(answer, Glpsol(option, scratch.Save("model", Models.Write(Models.Read(text), format))));
        if (option != "--mps")
            Assert.Equal("300", Glpsol(option, scratch.Save("model", Models.Write(RoundTripTests.Awkward(), format))));
    }

    [TheoryNeeding("glpsol")]
    [InlineData("--wlp")]
    [InlineData("--wfreemps")]
    [InlineData("--wmps")]
    public void We_find_glpks_optimum_in_what_it_writes(string option)
    {
        string source = scratch.Save("model", """
            var x{1..3} binary; var n integer, >= -2, <= 6;
            minimize z: 3 * x[1] - 2.5 * x[2] + x[3] - n;
            s.t. r: 1 <= x[1] + x[2] + x[3] + n <= 4;
            s.t. q: x[1] + x[3] >= 1;
            end;
            """);
        Assert.Equal("-3.5", Glpsol("--math", source, option, scratch.PathOf("copy")));
        Assert.Equal("-3.5", Models.Answer(File.ReadAllText(scratch.PathOf("copy"))));
    }

    [TheoryNeeding("glpsol")]
    [InlineData("--wlp")]
    [InlineData("--wfreemps")]
    public void Glpks_own_sign_of_the_constant_survives(string option)
    {
        string source =
            scratch.Save("model", "NAME\nROWS\n N z\n G r\nCOLUMNS\n a z 1 r 1\nRHS\n s z 5 r 1\nBOUNDS\n BV b a\nENDATA\n");
        Assert.Equal(
            Glpsol("--freemps", source, option, scratch.PathOf("copy")), Models.Answer(File.ReadAllText(scratch.PathOf("copy"))));
    }

    [TheoryNeeding("glpsol", TheoryNeedingAttribute.Corpus)]
    [InlineData("miplib/p0033.opb.gz")]
    [InlineData("miplib/p0040.opb.gz")]
    [InlineData("miplib/bm23.opb.gz")]
    [InlineData("miplib/stein15.opb.gz")]
    [InlineData("cover/scp41.opb.gz")]
    public void Corpus_instances_go_there_and_back(string name)
    {
        string[] listed = File.ReadLines(Path.Combine(TheoryNeedingAttribute.Shared, "expected.tsv"))
            .Select(line => line.Split('\t')).First(
                fields => fields[0] == name);
        ModelFile file = InputFile.ReadModel(Path.Combine(TheoryNeedingAttribute.Shared, listed[0]));
        foreach ((string format, string read, string write) in
            new[] { ("lp", "--lp", "--wfreemps"), ("mps", "--freemps", "--wlp") })
        {
            string copy = scratch.PathOf("copy");
            Assert.Equal(listed[1], "optimal " + Glpsol(read, scratch.Save("model", Models.Write(file, format)), write, copy));
            Assert.Equal(listed[1], SharedFilesTests.Solve(copy));
        }
    }

    private string Glpsol(params string[] args)
    {
        using var process = Process.Start(
            new ProcessStartInfo("glpsol", [.. args, "-o", scratch.PathOf("report")]) { RedirectStandardOutput = true });
        string log = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, log);
        return Regex.Match(
            File.ReadAllText(scratch.PathOf("report")), @"Status:.*OPTIMAL\s+Objective:.* = (\S+)").Groups[1].Value;
    }
}
