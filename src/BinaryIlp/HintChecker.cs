using BinaryIlp.BranchAndBound;
using BinaryIlp.Explaining;
using BinaryIlp.Modelling;
using BinaryIlp.Solving;

namespace BinaryIlp;

/// <summary>
/// Says what a hint breaks: the rows whose variables it all gives, or else a minimal set of rows, graphs or callbacks that no
/// values of the other variables can meet.
/// </summary>
internal static class HintChecker
{
    public static Explanation Check(Model model, SolveOptions options, SolveRequest request, Budget budget)
    {
        var hints = new Hints(model);
        if (hints.Set(options) is { Count: > 0 } impossible)
            return Broken(impossible.Select(hint => FormattableString.Invariant($"{hint.Integer} cannot be {hint.Value}")));
        Problem problem = model.Problem.Clone();
        int rowCount = problem.RowCount;
        if (Enumerable.Range(0, rowCount).Where(IsBroken).ToList() is { Count: > 0 } rows)
            return Broken(rows.Select(Describe));

        foreach (int literal in hints.Literals)
            Rows.AddClause(problem, literal);
        int[] background = [.. Enumerable.Repeat(GroupedProblem.Background, problem.RowCount)];
        Explanation ofRows =
            Explain(new(problem, [.. Enumerable.Range(0, rowCount), .. background[rowCount..]], rowCount), Describe);
        string[] others =
        [
            .. model.Graphs.Select(graph => graph.Name ?? graph.Graph.ToString()),
            .. model.LazySources.Select(source => source.Name ?? "lazy rows"),
        ];
        return ofRows.Status != SolveStatus.Feasible || others is [] ? ofRows : Explain(
            new(problem, background, others.Length)
            {
                Separators = [.. model.Graphs.Select((graph, i) => (i, (ISeparator)graph.Graph))],
                Lazy = [.. model.LazySources.Select((source, i) => (model.Graphs.Count + i, source.Separate))],
            },
            group => others[group]);

        bool IsBroken(int row) => !Rows.Holds(problem, row, problem.Activity(row, hints.Values))
            && Array.TrueForAll(problem.Terms.Literals[problem.RowStart(row)..problem.RowEnd(row)].ToArray(), hints.IsKnown);

        string Describe(int row) => model.NameOfRow(row) ?? ModelText.OfRow(model, row);

        Explanation Broken(IEnumerable<string> names, StopCause stop = StopCause.Finished) =>
            new(SolveStatus.Infeasible, [.. names.Distinct()], [], stop, budget.Work) { IsOfHint = true };

        Explanation Explain(GroupedProblem grouped, Func<int, string> describe)
        {
            var minimizer = new ConflictMinimizer(grouped, request, budget);
            if (minimizer.SolveWhole() is { Status: not OutcomeStatus.Infeasible } whole)
            {
                SolveStatus status = whole.Solution is null ? SolveStatus.Unknown : SolveStatus.Feasible;
                return new(status, [], [], whole.Stop, budget.Work) { IsOfHint = true };
            }
            (int[] groups, StopCause stop) = minimizer.Minimize();
            return Broken(groups.Select(describe), stop);
        }
    }
}
