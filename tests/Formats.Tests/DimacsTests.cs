using static BinaryIlp.Formats.Tests.Models;

namespace BinaryIlp.Formats.Tests;

public class DimacsTests
{
    [Theory]
    [InlineData("p cnf 2 2\n1\nc between\n2 0 -1 0\n%\n0\n", "satisfiable")]
    [InlineData("p cnf 1 2\n1 0\n0\n", "infeasible")]
    [InlineData("p cnf 0 0\n", "satisfiable")]
    [InlineData("p cnf 4000000000 1\n4000000000 -70000000 0\n", "satisfiable")]
    [InlineData("p wcnf 1 2\n100 1 0\n70 -1 0\n", "70")]
    [InlineData("p wcnf 1 2 70\n100 1 0\n70 -1 0\n", "infeasible")]
    [InlineData("c new; style\nh -1 0\nh -2 0\n18446744073709551615 1 2 0\n4 0\n", "18446744073709551619")]
    [InlineData("3 1 0\n2 -1 0\n", "2")]
    [InlineData("h 1 0\n", "0")]
    public void Clauses_are_read(string text, string answer) => Assert.Equal(answer, Answer(text));

    [Theory]
    [InlineData("p cnf 2 3\n1 0\n2 0\n", 3, "cut short")]
    [InlineData("p cnf 2 1\n1 2\n", 2, "the 0 that ends")]
    [InlineData("p cnf 2 1\n1 two 0\n", 2, "a literal")]
    [InlineData("1 2 0\n-1 0\n", 2, "'p cnf'")]
    [InlineData("p cnf 1 1\n1 0\np cnf 1 1\n", 3, "once")]
    public void Faults_are_located(string text, int line, string cause)
    {
        Assert.Contains(cause, Refusal(text).Cause);
        Assert.Equal(line, Refusal(text).Line);
    }
}
