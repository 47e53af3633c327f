using System.Numerics;
using BinaryIlp.BranchAndBound;

namespace BinaryIlp;

/// <summary>The ways in which the library writes rows into a <see cref="Problem"/>.</summary>
internal static class Rows
{
    /// <summary>Adds any constraint but a ≠.</summary>
    public static void Add(Problem problem, in Constraint constraint)
    {
        constraint.Left.AppendTo(problem.Terms, 1);
        constraint.Right.AppendTo(problem.Terms, -1);
        RowSense sense = constraint.Relation switch
        {
            Relation.AtLeast => RowSense.AtLeast,
            Relation.AtMost => RowSense.AtMost,
            _ => RowSense.Equal,
        };
        problem.EndRow(sense, constraint.Right.Constant - constraint.Left.Constant);
    }

    /// <summary>
    /// Adds "if all the conditions are true, the constraint holds", for any constraint but a ≠. In Σ a·l ≥ b, each false
    /// condition contributes b minus the least value of the sum, which is just enough to satisfy the row.
    /// </summary>
    public static void AddEnforced(Problem problem, in Constraint constraint, params ReadOnlySpan<int> conditions)
    {
        TermList terms = problem.Terms;
        for (int sign = 1; sign >= -1; sign -= 2)
        {
            if (constraint.Relation == (sign > 0 ? Relation.AtMost : Relation.AtLeast))
                continue;
            int start = terms.Count;
            constraint.Left.AppendTo(terms, sign);
            constraint.Right.AppendTo(terms, -sign);
            BigInteger rightSide = sign * (constraint.Right.Constant - constraint.Left.Constant);
            BigInteger shortfall = rightSide - Least(terms, start);
            if (shortfall.Sign <= 0)
            {
                terms.Truncate(start);
                continue;
            }
            foreach (int condition in conditions)
                terms.Add(condition ^ 1, shortfall);
            problem.EndRow(RowSense.AtLeast, rightSide);
        }
    }

    public static void AddClause(Problem problem, params ReadOnlySpan<int> literals)
    {
        foreach (int literal in literals)
            problem.Terms.Add(literal, 1);
        problem.EndRow(RowSense.AtLeast, 1);
    }

    /// <summary>Appends the source's rows from <paramref name="start"/> up to <paramref name="end"/>.</summary>
    public static void Copy(Problem source, int start, int end, Problem target)
    {
        for (int row = start; row < end; row++)
        {
            CopyTerms(source.Terms, source.RowStart(row), source.RowEnd(row), target.Terms);
            target.EndRow(source.Sense(row), source.RightSide(row));
        }
    }

    public static void Copy(Problem source, Problem target) => Copy(source, 0, source.RowCount, target);

    public static void CopyTerms(TermList source, int start, int end, TermList target)
    {
        for (int k = start; k < end; k++)
        {
            if (source.TryGetSmall(k, out int small))
                target.Add(source.Literals[k], small);
            else
                target.Add(source.Literals[k], source.Coefficient(k));
        }
    }

    public static bool Holds(Problem problem, int row, BigInteger activity) => activity.CompareTo(problem.RightSide(row)) switch
    {
        < 0 => problem.Sense(row) == RowSense.AtMost,
        > 0 => problem.Sense(row) == RowSense.AtLeast,
        0 => true,
    };

    /// <summary>The sum of the negative coefficients from <paramref name="start"/> on, which no value undercuts.</summary>
    public static BigInteger Least(TermList terms, int start)
    {
        long smallSum = 0;
        BigInteger largeSum = default;
        for (int k = start; k < terms.Count; k++)
        {
            if (terms.TryGetSmall(k, out int small))
                smallSum += Math.Min(small, 0);
            else
                largeSum += BigInteger.Min(terms.Coefficient(k), 0);
        }
        return largeSum + smallSum;
    }
}
