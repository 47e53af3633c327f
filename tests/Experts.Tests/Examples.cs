using System.Numerics;
using BinaryIlp.Algebra;
using BinaryIlp.BranchAndBound;
using BinaryIlp.BranchAndBound.Bounds;
using MathNet.Numerics.LinearAlgebra;

namespace BinaryIlp.Experts.Tests;

/// <summary>Random problems, and oracles that share nothing with the methods under test.</summary>
internal static class Examples
{
    /// <summary>Rows of every sense and sign, with repeated and negated literals. Most have a solution.</summary>
    public static Problem General(Random random, int variables, int rows, bool huge = false)
    {
        var problem = new Problem { VariableCount = variables, Objective = new(), ObjectiveConstant = random.Next(-5, 6) };
        bool[] planted = [.. Enumerable.Range(0, variables).Select(_ => random.Next(2) == 0)];
        BigInteger Coefficient(int shift) =>
            ((BigInteger)random.Next(-6, 7) << (random.Next(8) == 0 ? 0 : shift)) + random.Next(2);
        int Shift() => huge ? new[] { 0, 28, 61, 200, 1500 }[random.Next(5)] : 0;

        for (int k = 0, shift = Shift(); k < variables + 1; k++)
            problem.Objective.Add(random.Next(2 * variables), Coefficient(shift));
        for (int row = 0; row < rows; row++)
        {
            int start = problem.Terms.Count, shift = Shift();
            for (int k = random.Next(variables + 2); k > 0; k--)
                problem.Terms.Add(random.Next(2 * variables), Coefficient(shift));
            var sense = (RowSense)(random.Next(5) / 2);
            BigInteger error = random.Next(6) == 0 ? Coefficient(shift) : 0;
            problem.EndRow(sense, problem.Terms.Evaluate(start, problem.Terms.Count, planted) + error);
        }
        return problem;
    }

    public static int[][] Sets(Random random, int count, int elements, int largest) =>
    [
        .. Enumerable.Range(0, count).Select(set => Enumerable.Range(0, random.Next(largest))
            .Select(_ => random.Next(elements)).Append(set % elements).Distinct().ToArray()),
    ];

    public static Problem Cover(Random random, int columns, int rows, int largest = 5, int dearest = 20) =>
        FromSets(Sets(random, columns, rows, largest),
            [.. Enumerable.Range(0, columns).Select(_ => (long)random.Next(1, dearest + 1))], RowSense.AtLeast);

    public static Problem FromSets(int[][] sets, long[] costs, RowSense sense)
    {
        var problem = new Problem { VariableCount = sets.Length, Objective = new() };
        for (int set = 0; set < sets.Length; set++)
            problem.Objective.Add(Lit.Positive(set), costs[set]);
        foreach (var row in sets.SelectMany((set, j) => set.Select(element => (element, j))).GroupBy(e => e.element)
            .OrderBy(g => g.Key))
        {
            foreach ((_, int set) in row)
                problem.Terms.Add(Lit.Positive(set), 1);
            problem.EndRow(sense, 1);
        }
        return problem;
    }

    public static LinearProgram<float> Relax(Problem problem) => new RelaxedProblem(problem, new()).Program;

    public static BigInteger? Optimum(Problem problem) => Enumerable.Range(0, 1 << problem.VariableCount)
        .Select(bits => Enumerable.Range(0, problem.VariableCount).Select(j => (bits >> j & 1) != 0).ToArray())
        .Where(values => problem.FirstViolatedRow(values) < 0).Min(values => (BigInteger?)problem.Cost(values));

    /// <summary>A sum of terms as coefficients of the variables, followed by a constant.</summary>
    public static double[] Linear(Problem problem, TermList terms, int start, int end)
    {
        var sum = new double[problem.VariableCount + 1];
        for (int k = start; k < end; k++)
        {
            double a = (double)terms.Coefficient(k);
            sum[Lit.Variable(terms.Literals[k])] += Lit.IsNegated(terms.Literals[k]) ? -a : a;
            sum[^1] += Lit.IsNegated(terms.Literals[k]) ? a : 0;
        }
        return sum;
    }

    public static double[] Row(Problem problem, int row) =>
        Linear(problem, problem.Terms, problem.RowStart(row), problem.RowEnd(row));

    public static double Cost(Problem problem, Func<int, double> point) =>
        (double)problem.ObjectiveConstant + At(Linear(problem, problem.Objective, 0, problem.Objective.Count), point);

    /// <summary>The worst violation, with each row divided by its largest coefficient.</summary>
    public static double Violation(Problem problem, Func<int, double> x) => Enumerable.Range(0, problem.RowCount).Select(row =>
    {
        double[] a = Row(problem, row);
        double surplus = (At(a, x) - (double)problem.RightSide(row)) / Math.Max(1, a[..^1].Max(Math.Abs));
        return problem.Sense(row) switch { RowSense.AtLeast => -surplus, RowSense.AtMost => surplus, _ => Math.Abs(surplus) };
    }).Append(0).Max();

    /// <summary>The relaxation's value, by trying every vertex. Null if it is infeasible.</summary>
    public static double? RelaxedOptimum(Problem problem)
    {
        int n = problem.VariableCount;
        List<(double[] Normal, double Level)> planes = [];
        for (int j = 0; j < 2 * n; j++)
            planes.Add(([.. Enumerable.Range(0, n).Select(k => k == j / 2 ? 1.0 : 0)], j % 2));
        for (int row = 0; row < problem.RowCount; row++)
            planes.Add((Row(problem, row)[..^1], (double)problem.RightSide(row) - Row(problem, row)[^1]));
        double? best = null;
        foreach (int subset in Enumerable.Range(0, 1 << planes.Count).Where(bits => int.PopCount(bits) == n))
        {
            var chosen = planes.Where((_, k) => (subset >> k & 1) != 0).ToArray();
            var lu = Matrix<double>.Build.DenseOfRowArrays(chosen.Select(plane => plane.Normal)).LU();
            if (Math.Abs(lu.Determinant) < 0.5)
                continue;
            var x = lu.Solve(
                MathNet.Numerics.LinearAlgebra.Vector<double>.Build.DenseOfEnumerable(chosen.Select(plane => plane.Level)));
            if (x.All(value => value is > -1e-9 and < 1 + 1e-9) && Violation(problem, j => x[j]) < 1e-9)
                best = Math.Min(best ?? double.MaxValue, Cost(problem, j => x[j]));
        }
        return best;
    }

    private static double At(double[] sum, Func<int, double> point) =>
        sum[^1] + Enumerable.Range(0, sum.Length - 1).Sum(j => sum[j] * point(j));
}
