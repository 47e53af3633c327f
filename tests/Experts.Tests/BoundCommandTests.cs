using System.Text.Json;

namespace BinaryIlp.Experts.Tests;

public class BoundCommandTests
{
    private const string Triangle = "+1 x1 +1 x2 >= 1 ;\n+1 x2 +1 x3 >= 1 ;\n+1 x1 +1 x3 >= 1 ;\n";

    [Theory]
    [InlineData("auto")]
    [InlineData("reflect")]
    [InlineData("experts")]
    [InlineData("young")]
    public void Json_has_the_bound_and_the_point(string method)
    {
        JsonElement answer = Json("min: +2 x1 +2 x2 +2 x3 ;\n" + Triangle, "--method", method);
        Assert.Equal("converged", answer.GetProperty("status").GetString());
        Assert.InRange(answer.GetProperty("bound").GetDecimal(), 2.97m, 3);
        Assert.InRange(answer.GetProperty("violation").GetDouble(), 0, 0.01);
        Assert.True(answer.GetProperty("iterations").GetInt64() > 0);
        Assert.Equal(0.5, answer.GetProperty("point").GetProperty("x2").GetDouble(), 0.03);
    }

    [Fact]
    public void Decomposition_passes_the_relaxation() => Assert.InRange(
        Json("min: +2 x1 +2 x2 +2 x3 ;\n" + Triangle, "--method", "decompose").GetProperty("bound").GetDecimal(), 3.99m, 4);

    [Fact]
    public void A_bound_is_in_the_files_sense_and_units()
    {
        JsonElement answer = Json("Maximize\n obj: 0.25 n\nSubject To\n c: 2 n <= 7\nBounds\n 1 <= n <= 5\nGeneral\n n\nEnd\n");
        Assert.InRange(answer.GetProperty("bound").GetDecimal(), 0.875m, 0.877m);
        Assert.Equal(3.5, answer.GetProperty("point").GetProperty("n").GetDouble(), 0.01);
    }

    [Fact]
    public void An_infeasible_relaxation_is_an_answer()
    {
        (int code, string output, _) = Run(Triangle + "-1 x1 -1 x2 -1 x3 >= -1 ;\n");
        Assert.Equal((0, "s INFEASIBLE"), (code, output.TrimEnd().Split('\n')[^1].Trim()));
    }

    [Fact]
    public void Young_says_why_it_does_not_fit()
    {
        (int code, _, string error) = Run("+1 x1 -1 x2 >= 0 ;\n", "--method", "young");
        Assert.Equal(2, code);
        Assert.Contains("row 1 has coefficients of both signs", error);
    }

    private static JsonElement Json(string model, params string[] options) =>
        JsonDocument.Parse(Run(model, ["--json", .. options]).Output).RootElement;

    private static (int Code, string Output, string Error) Run(string model, params string[] options)
    {
        string path = Path.GetTempFileName();
        try
        {
            File.WriteAllText(path, model);
            using StringWriter output = new(), error = new();
            return (Cli.Program.Run(["bound", path, .. options], output, error), output.ToString(), error.ToString());
        }
        finally
        {
            File.Delete(path);
        }
    }
}
