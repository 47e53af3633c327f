using System.Numerics;
using BinaryIlp.BranchAndBound;
using BinaryIlp.Modelling;

namespace BinaryIlp.Solving;

/// <summary>
/// Several objectives in order: each is minimised with the earlier ones held to the costs that they reached. Folding them
/// into one weighted sum would be exact too, but the relaxations' floats would not see the later ones.
/// </summary>
internal static class Lexicographic
{
    /// <summary>
    /// Minimises the goals, of which the first, if any, is the problem's objective. Cost and bound are those of the first,
    /// and the counts are the budget's. The problem is not changed.
    /// </summary>
    public static SolveOutcome Solve(Problem problem, Goal[] goals, SolveRequest request, Budget budget)
    {
        SolveOutcome outcome = goals.Length < 2 ? budget.Run(problem, request) : SolveInTurn(problem, goals, request, budget);
        return outcome with { Work = budget.Work, Nodes = budget.Nodes, Statistics = budget.Statistics };
    }

    public static int[] AsLiterals(bool[] values)
    {
        var literals = new int[values.Length];
        for (int variable = 0; variable < values.Length; variable++)
            literals[variable] = Lit.Of(variable, values[variable]);
        return literals;
    }

    public static int Compare(ReadOnlySpan<Goal> goals, bool[] left, bool[] right)
    {
        foreach (Goal goal in goals)
        {
            if (goal.Cost(left).CompareTo(goal.Cost(right)) is not 0 and var order)
                return order;
        }
        return 0;
    }

    private static SolveOutcome SolveInTurn(Problem problem, Goal[] goals, SolveRequest request, Budget budget)
    {
        Problem stage = problem.Clone();
        var learned = new LearnedRows(request.LazyRows);
        SolveOutcome first = budget.Run(stage, request with { LazyRows = learned.Callback });
        if (first.Solution is not { } best)
            return first;

        StopCause stop = first.Stop;
        for (int level = 1; level < goals.Length && stop is StopCause.Finished or StopCause.Gap; level++)
        {
            Goal settled = goals[level - 1];
            Rows.CopyTerms(settled.Terms, 0, settled.Terms.Count, stage.Terms);
            stage.EndRow(RowSense.AtMost, settled.Cost(best) - settled.Constant);
            learned.MoveTo(stage);
            (stage.Objective, stage.ObjectiveConstant) = (goals[level].Terms, goals[level].Constant);

            SolveOutcome next = budget.Run(stage, request with
            {
                Hint = AsLiterals(best),
                KnownBound = null,
                LazyRows = learned.Callback,
                OnSolution = (values, _) => Offer(values),
                OnProgress = request.OnProgress is not { } report ? null : progress => report(
                    new(budget.Work + progress.Work, budget.Nodes + progress.Nodes,
                        first.Bound, problem.Cost(best), progress.Finder)),
            }, level);
            if (next.Status == OutcomeStatus.Infeasible)
                throw new InvalidOperationException("A lazy row excludes a solution that the callback had accepted earlier.");
            if (next.Solution is not null)
                Offer(next.Solution);
            if (next.Stop != StopCause.Finished)
                stop = next.Stop;
        }
        return first with
        {
            Status = stop == StopCause.Finished ? OutcomeStatus.Optimal : OutcomeStatus.Feasible,
            Stop = stop,
            Solution = best,
            Cost = problem.Cost(best),
        };

        void Offer(bool[] values)
        {
            if (Compare(goals, values, best) >= 0)
                return;
            best = values;
            BigInteger cost = problem.Cost(values);
            request.OnSolution?.Invoke(values, cost);
        }
    }
}
