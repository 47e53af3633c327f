using System.Text;
using System.Text.RegularExpressions;
using static BinaryIlp.Checker.Tests.Checking;

namespace BinaryIlp.Checker.Tests;

/// <summary>Our checker accepts some forms that VeriPB refuses (docs/proofs.md lists them). The solver must write none.</summary>
public sealed class WriterDialectTests
{
    [Theory]
    [InlineData(false, "Satisfiable")]
    [InlineData(true, "Bounds")]
    public void A_model_without_variables_logs_its_empty_solution(bool hasObjective, string claim)
    {
        var model = new Model();
        if (hasObjective)
            model.Minimize(7);
        (string proof, Conclusion conclusion) = Prove(model, new());
        Assert.Matches(@"\bsoli? ;", proof);
        Assert.Equal(claim, $"{conclusion.Claim}");
    }

    [Fact]
    public void Proofs_of_random_models_keep_to_what_both_checkers_take() => Seeded.ForAll(80, random =>
    {
        var model = new Model();
        List<LinearExpression> parts = [.. model.NewVariables(random.Next(12))];
        for (int k = random.Next(3); k > 0; k--)
            parts.Add(model.NewInteger(0, random.Next(20)));
        LinearExpression Sum() => LinearExpression.Sum(parts, part => random.Next(-4, 9) * part);
        for (int k = random.Next(6); k > 0; k--)
            model.Add(random.Next(5) == 0 ? Sum() == random.Next(9) : Sum() >= random.Next(-5, 20));
        if (random.Next(4) > 0)
            model.Minimize(Sum());
        Prove(model, new() { WorkLimit = 1L << random.Next(6, 24) });
    });

    private static (string, Conclusion) Prove(Model model, SolveOptions options)
    {
        using MemoryStream written = new(), opb = new();
        model.Solve(options with { Proof = written }).WriteOpb(opb);
        string proof = Encoding.UTF8.GetString(written.ToArray()), formula = Encoding.UTF8.GetString(opb.ToArray());
        Conclusion conclusion = Check(formula, proof);

        Assert.Matches(@"^pseudo-Boolean proof version 3\.0\nf \d+ ;", proof);
        Assert.EndsWith("\nend pseudo-Boolean proof ;\n", proof);
        Assert.DoesNotMatch(@":\s*;|\bpol [^;]*\+\d", proof);
        if (conclusion.Claim == Claim.Bounds)
            Assert.Matches(@"conclusion BOUNDS -?\d+ : ", proof);
        if (conclusion.Upper is { } upper)
        {
            string tighter = Regex.Replace(proof, @"(conclusion BOUNDS \S+ : \S+) \S+", $"$1 {upper - 1}");
            Assert.Contains("below the solution's value", Failure(formula, tighter).Message);
        }
        return (proof, conclusion);
    }
}
