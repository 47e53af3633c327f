using System.Numerics;
using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Proof;
using BinaryIlp.BranchAndBound.Work;

namespace BinaryIlp.BranchAndBound.Integers;

/// <summary>
/// Restates a problem over the integers that its bits stand for. It looks at the rows alone, so it makes no difference whether
/// they came from the library, an LP file or its copy in OPB.
/// </summary>
internal static class Recogniser
{
    /// <summary>A model with a smaller share of integers is left to its bits: narrow ones also arise by chance.</summary>
    private const double LeastShare = 0.2, LeastShareIfWide = 0.02;

    private const int WideRange = 63;

    /// <summary>Returns null if there are too few integers, or if a row over them could pass 60 bits.</summary>
    public static IntegerModel? Find(Problem problem, ThreadContext context)
    {
        try
        {
            // Rows left in the proof by an attempt that fails would stand in the way of presolve's witnesses.
            IntegerModel? model = CountWeightedRows(problem) > LeastShareIfWide * problem.RowCount
                ? Restate(problem, context, null)
                : null;
            return model is null || context.Log is null ? model : Restate(problem, context, context.Log);
        }
        catch (OverflowException)
        {
            return null;
        }
    }

    private static int CountWeightedRows(Problem problem)
    {
        int count = 0;
        for (int row = 0; row < problem.RowCount; row++)
        {
            for (int k = problem.RowStart(row) + 1, end = problem.RowEnd(row); k < end; k++)
            {
                if (!problem.Terms.TryGetSmall(k, out int next) | !problem.Terms.TryGetSmall(k - 1, out int last)
                    || AreWeights(Math.Sign(last) * next, Math.Abs(last)))
                {
                    count++;
                    break;
                }
            }
        }
        return count;
    }

    /// <summary>
    /// An integer shows as neighbouring coefficients of one sign that differ, and are both above 1 or are 1 and 2.
    /// </summary>
    private static bool AreWeights(int first, int second) =>
        first != second && Math.Min(first, second) > (first + second == 3 ? 0 : 1);

    private static IntegerModel? Restate(Problem problem, ThreadContext context, ProofLog? log)
    {
        var scratch = new long[problem.VariableCount];
        List<DraftRow> rows = new(problem.RowCount + 1);
        for (int row = 0, id = 1; row < problem.RowCount; row++)
        {
            (int sign, bool isEquation) = (problem.Sense(row) == RowSense.AtMost ? -1 : 1, problem.Sense(row) == RowSense.Equal);
            rows.Add(Draft(problem.Terms, problem.RowStart(row)..problem.RowEnd(row), sign, (long)problem.RightSide(row), scratch));
            (rows[^1].IsEquation, rows[^1].Ids) = (isEquation, (id++, isEquation ? id++ : 0));
            context.Spend(20 + (6L * rows[^1].Terms.Count));
        }
        DraftRow cost = Draft(problem.Objective ?? new(), 0..(problem.Objective?.Count ?? 0), -1, 0, scratch);
        if (BitGroups.Merge(problem.VariableCount, [.. rows, cost], context) is not { } variables)
            return null;

        // The cost is a multiple of the objective variable z, and the row z − Σ c·x ≥ 0 says nothing of bits.
        long unit = Math.Max(1,
            cost.Terms.Aggregate((Narrow)0, (divisor, term) => ExactMath.Gcd(Math.Abs(term.Coefficient), divisor)).Value);
        BigInteger offset = problem.ObjectiveConstant + cost.Side;
        (cost.Terms, cost.Side) = (cost.Terms.ConvertAll(term => (term.Variable, term.Coefficient / unit)), 0);
        int objective = variables.Count;
        variables.Add(IntegerVariable.Sum(
            variables, [.. cost.Terms.ConvertAll(term => term.Variable)], [.. cost.Terms.ConvertAll(term => -term.Coefficient)]));
        cost.Terms.Add((objective, 1));

        BitProof? proof = log is null ? null : new(log, variables);
        List<DraftRow> definitions = Choices.Number(variables, rows, cost, proof);
        double share = ShareOfIntegers(problem, rows, variables);
        bool isWide = variables.Exists(variable => variable.IsOfBits && variable.Upper >= WideRange);
        if (share < (isWide ? LeastShareIfWide : LeastShare))
            return null;
        var equations = new Equations(variables, rows, context, proof);
        equations.Solve(cost);
        equations.Eliminated.ForEach(gone => (variables[gone.Variable].Lower, variables[gone.Variable].Upper) = (0, 0));
        var model = new IntegerModel(
            variables, Finish(rows, variables, proof), Finish(definitions, variables, proof), cost.Half(1), objective,
            offset, unit, equations.Eliminated, share);
        return model.Rows.Append(model.CostRow).All(row => row.Reach(variables) <= IntegerRow.Room) ? model : null;
    }

    private static double ShareOfIntegers(Problem problem, List<DraftRow> rows, List<IntegerVariable> variables)
    {
        (double rowCount, double termCount) = (0, 0);
        foreach (DraftRow row in rows)
        {
            double before = termCount;
            foreach ((int variable, _) in row.Terms)
                termCount += variables[variable].Upper > 2 ? variables[variable].Parts.Length : 0;
            rowCount += termCount > before ? 1 : 0;
        }
        return Math.Min(rowCount / (1 + rows.Count), termCount / (1.0 + problem.Terms.Count));
    }

    private static DraftRow Draft(TermList terms, Range range, int sign, long side, long[] scratch)
    {
        ReadOnlySpan<int> literals = terms.Literals;
        for (int k = range.Start.Value; k < range.End.Value; k++)
        {
            long coefficient = terms.TryGetSmall(k, out int small) ? small : (long)terms.Coefficient(k);
            if (Lit.IsNegated(literals[k]))
                (side, coefficient) = (checked(side - coefficient), checked(-coefficient));
            scratch[literals[k] >> 1] = checked(scratch[literals[k] >> 1] + (sign * coefficient));
        }
        List<(int, long)> merged = new(range.End.Value - range.Start.Value);
        foreach (int literal in literals[range])
        {
            if (scratch[literal >> 1] != 0)
                merged.Add((literal >> 1, scratch[literal >> 1]));
            scratch[literal >> 1] = 0;
        }
        return new(merged, checked(sign * side), isEquation: false);
    }

    private static IntegerRow[] Halves(DraftRow row)
    {
        IntegerRow first = row.Half(1);
        return row.IsEquation ? [first, first.Opposite = row.Half(-1)] : [first];
    }

    /// <summary>Rows of one term become bounds, and the rest are divided by their common divisors.</summary>
    private static List<IntegerRow> Finish(List<DraftRow> drafts, List<IntegerVariable> variables, BitProof? proof)
    {
        List<IntegerRow> rows = new(drafts.Count);
        foreach (DraftRow draft in drafts)
        {
            draft.Reduce(proof);
            foreach (IntegerRow row in Halves(draft))
            {
                // The other engine deletes the given rows as it rewrites them.
                if (row.Id > 0)
                    row.Id = proof?.Sum([(row.Id, 1)]) ?? 0;
                IntegerVariable? variable = row.Length == 1 ? variables[row.Views[0] >> 1] : null;
                if (variable is null or { BitOfValue: not null })
                    rows.Add(row);
                else if (!Lit.IsNegated(row.Views[0]) && row.Degree > variable.Lower)
                    (variable.Lower, variable.BoundIds) = (row.Degree, (row.Id, variable.BoundIds.Upper));
                else if (Lit.IsNegated(row.Views[0]) && checked(-row.Degree) < variable.Upper)
                    (variable.Upper, variable.BoundIds) = (-row.Degree, (variable.BoundIds.Lower, row.Id));
            }
        }
        return rows;
    }
}
