using System.Globalization;
using System.Numerics;
using System.Text;
using BinaryIlp.BranchAndBound;
using BinaryIlp.BranchAndBound.Entry;
using BinaryIlp.Checker;
using BinaryIlp.Checker.Rules;

namespace BinaryIlp.Tests;

/// <summary>Judges the engine by brute force and by the proof checker.</summary>
internal static class Oracle
{
    /// <summary>The least cost, or null if there is no solution. It walks a Gray code, with sums of its own.</summary>
    public static BigInteger? Optimum(Problem problem)
    {
        int rows = problem.RowCount;
        var sums = new BigInteger[rows + 1];
        var columns = Enumerable.Range(0, problem.VariableCount).Select(_ => new List<(int Row, BigInteger Step)>()).ToArray();
        for (int row = 0; row <= rows; row++)
        {
            foreach ((int literal, BigInteger coefficient) in Terms(problem, row))
            {
                sums[row] += literal % 2 == 1 ? coefficient : 0;
                columns[literal / 2].Add((row, literal % 2 == 1 ? -coefficient : coefficient));
            }
        }
        BigInteger? best = null;
        for (int code = 1; ; code++)
        {
            int row = 0;
            while (row < rows && (sums[row] == problem.RightSide(row)
                || problem.Sense(row) == (sums[row] > problem.RightSide(row) ? RowSense.AtLeast : RowSense.AtMost)))
            {
                row++;
            }
            if (row == rows && !(best <= sums[rows]))
                best = sums[rows];
            if (code == 1 << problem.VariableCount)
                return best + problem.ObjectiveConstant;
            int flipped = BitOperations.TrailingZeroCount(code);
            foreach ((int touched, BigInteger step) in columns[flipped])
                sums[touched] += (((code ^ (code >> 1)) >> flipped) & 1) == 1 ? step : -step;
        }
    }

    public static void AssertSolves(Problem problem, SolveRequest request, BigInteger? optimum)
    {
        SolveOutcome outcome = Solver.Solve(problem, request with { WorkLimit = 3_000_000_000 });
        Assert.Equal(optimum is null ? OutcomeStatus.Infeasible : OutcomeStatus.Optimal, outcome.Status);
        if (optimum is null)
            return;
        Assert.Equal(-1, problem.FirstViolatedRow(outcome.Solution));
        Assert.Equal(optimum, problem.Cost(outcome.Solution));
        Assert.Equal(problem.Objective is null ? null : optimum, outcome.Bound);
    }

    /// <summary>Solves with a proof, and asserts that the checker confirms exactly what the solver reported.</summary>
    public static SolveOutcome SolveAndVerify(Problem problem, SolveRequest request)
    {
        using var proof = new MemoryStream();
        SolveOutcome outcome = Solver.Solve(problem, request with { Proof = proof });
        proof.Position = 0;
        Conclusion conclusion = ProofChecker.Check(new MemoryStream(Encoding.UTF8.GetBytes(ToOpb(problem))), proof);
        Claim expected = outcome.Status == OutcomeStatus.Infeasible ? Claim.Infeasible
            : problem.Objective is not null ? Claim.Bounds
            : outcome.Solution is null ? Claim.None : Claim.Satisfiable;
        Assert.Equal(expected, conclusion.Claim);
        if (problem.Objective is not null)
            Assert.Equal((outcome.Bound, outcome.Cost), (conclusion.Lower + problem.ObjectiveConstant, conclusion.Upper + problem.ObjectiveConstant));
        return outcome;
    }

    public static string ToOpb(Problem problem)
    {
        string Sum(int row) => string.Concat(Terms(problem, row).Select(term =>
            string.Create(CultureInfo.InvariantCulture, $"{term.Coefficient} {(term.Literal % 2 == 1 ? "~" : "")}x{(term.Literal / 2) + 1} ")));
        var text = new StringBuilder(problem.Objective is null ? "" : $"min: {Sum(problem.RowCount)};\n");
        for (int row = 0; row < problem.RowCount; row++)
        {
            string sense = problem.Sense(row) switch { RowSense.AtLeast => ">=", RowSense.AtMost => "<=", _ => "=" };
            text.Append(CultureInfo.InvariantCulture, $"{Sum(row)}{sense} {problem.RightSide(row)} ;\n");
        }
        return text.ToString();
    }

    /// <summary>The objective counts as the row after the last.</summary>
    private static IEnumerable<(int Literal, BigInteger Coefficient)> Terms(Problem problem, int row)
    {
        (TermList terms, int start, int end) = row < problem.RowCount
            ? (problem.Terms, problem.RowStart(row), problem.RowEnd(row))
            : (problem.Objective, 0, problem.Objective?.Count ?? 0);
        return Enumerable.Range(start, end - start).Select(k => (terms.Literals[k], terms.Coefficient(k)));
    }
}
