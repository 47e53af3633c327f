using BinaryIlp.Cli.Common;
using static BinaryIlp.Formats.Tests.Scratch;

namespace BinaryIlp.Formats.Tests;

public sealed class CommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("out.opb", FileFormat.Opb)]
    [InlineData("OUT.LP", FileFormat.Lp)]
    [InlineData("out.Mps.GZ", FileFormat.Mps)]
    internal void Convert_writes_the_format_that_the_name_asks_for(string name, FileFormat format)
    {
        Assert.Equal(0, Bilp("convert", scratch.Save("in.txt", Samples.Lp), scratch.Save(name, "old")).Code);
        ModelFile file = InputFile.ReadModel(scratch.PathOf(name));
        Assert.Equal((format, "3.75"), (file.Format, Models.Answer(file)));
        Assert.Equal(2, Directory.GetFiles(scratch.Folder).Length);
    }

    [Fact]
    public void A_failed_conversion_leaves_the_old_file_and_nothing_else()
    {
        string target = scratch.Save("out.lp", "old");
        Assert.Equal(2, Bilp("convert", scratch.Save("in.opb", "+1 x1 >="), target).Code);
        Assert.Throws<UsageException>(() => WholeFile.Write(target, stream =>
        {
            stream.Write("half"u8);
            throw new IOException("no space left");
        }));
        Assert.Equal(("old", 2), (File.ReadAllText(target), Directory.GetFiles(scratch.Folder).Length));
    }

    [Theory]
    [InlineData("absent.opb", "out.lp", "no such file")]
    [InlineData("", "out.lp", "folder")]
    [InlineData("in.opb", "out.xyz", "--to")]
    [InlineData("in.opb", "absent/out.lp", "folder does not exist")]
    public void Convert_says_what_is_wrong_with_a_path(string source, string target, string cause)
    {
        scratch.Save("in.opb", Samples.Opb);
        (int code, _, string error) = Bilp("convert", scratch.PathOf(source), scratch.PathOf(target));
        Assert.Equal(2, code);
        Assert.Contains(cause, error);
    }

    [Theory]
    [InlineData(Samples.Opb, "c hello\no 9\ns OPTIMUM FOUND\nv x1\nv x2 -x3\n", 0, "objective 9")]
    [InlineData(Samples.Opb, "v -x1 x2 x3\no 20\nv x1 x2 ~x3\no 9\n", 0, "objective 9")]
    [InlineData(Samples.Opb, "v x1 x2 x3", 1, "model:4: row 2 is violated")]
    [InlineData(Samples.Opb, "o 8\nv x1 x2 -x3", 1, "not the 8")]
    [InlineData(Samples.Opb, "v x1 x2", 1, "no value for 'x3'")]
    [InlineData(Samples.Opb, "v x1 x2 -x3 x4", 1, "no variable 'x4'")]
    [InlineData(Samples.Opb, "v x1 x2 -x3 -x1", 1, "two values")]
    [InlineData(Samples.Opb, "s UNSATISFIABLE", 2, "no 'v' line")]
    [InlineData(Samples.Wbo, "v -left right", 0, "objective 7")]
    [InlineData(Samples.Wbo, "v left right", 1, "row 'cap'")]
    [InlineData(Samples.Cnf, "v 1 2\nv -3 0", 0, "every row")]
    [InlineData(Samples.Wcnf, "o 6\nv 10", 0, "objective 6")]
    [InlineData(Samples.Lp, "v a b n=3", 0, "objective 3.75")]
    [InlineData(Samples.Lp, "v a b n=2", 1, "model:5: row 'room'")]
    [InlineData(Samples.Lp, "v a b n=5", 1, "from -2 to 4")]
    [InlineData(Samples.Lp, "v a b n=three", 2, "solution:1:9: ")]
    [InlineData(Samples.Mps, "{\"objective\": 3.5, \"solution\": {\"a\": 1, \"b\": 1, \"n\": 4}}", 0, "objective 3.5")]
    [InlineData(Samples.Mps, "{\"solution\": ", 2, "not valid JSON")]
    [InlineData("* #bilp objective max 0 -1\n* #bilp binary x1 a\nmin: -2 x1 ;", "o -2\nv x1", 0, "objective 3")]
    public void Check_judges_a_solution(string model, string solution, int code, string verdict)
    {
        var run = Bilp("check", scratch.Save("model", model), "--solution", scratch.Save("solution", solution));
        Assert.Contains(verdict, run.Output + run.Error);
        Assert.Equal(code, run.Code);
    }

    [Theory]
    [InlineData("--quiet")]
    [InlineData("--json")]
    public void Check_accepts_what_solve_prints(string option)
    {
        foreach (string text in Samples.All.Select(sample => sample.Text).Append(Models.Write(RoundTripTests.Awkward(), "opb")))
        {
            string model = scratch.Save("model", text);
            var run = Bilp("check", model, "--solution", scratch.Save("solution", Bilp("solve", model, option).Output));
            Assert.StartsWith("VALID", run.Output + run.Error);
        }
    }
}
