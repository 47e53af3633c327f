using System.Numerics;
using BinaryIlp.BranchAndBound;
using BinaryIlp.Modelling;
using BinaryIlp.Solving;

namespace BinaryIlp.Explaining;

/// <summary>
/// Finds needed groups without solving (Belov and Marques-Silva's model rotation). An assignment that violates exactly one
/// active group shows that the group is needed. Flipping one variable of the violated row often moves the violation to
/// exactly one other group, which is then needed too, and so on: a chain of implications costs one run, not one a link.
/// </summary>
internal sealed class ModelRotation
{
    private readonly GroupedProblem grouped;
    private readonly bool[] active;
    private readonly bool[] needed;
    private readonly Budget budget;
    private readonly List<(int Row, int Term)>?[] occurrences;
    private readonly BigInteger[] activities;
    private readonly SortedSet<int> violatedRows = [];
    private bool[] values = [];

    public ModelRotation(GroupedProblem grouped, bool[] active, bool[] needed, Budget budget)
    {
        (this.grouped, this.active, this.needed, this.budget) = (grouped, active, needed, budget);
        occurrences = new List<(int, int)>?[Problem.VariableCount];
        activities = new BigInteger[Problem.RowCount];
        foreach (int row in Enumerable.Range(0, Problem.RowCount).Where(IsActive))
        {
            for (int term = Problem.RowStart(row); term < Problem.RowEnd(row); term++)
                (occurrences[Lit.Variable(Problem.Terms.Literals[term])] ??= []).Add((row, term));
        }
    }

    private Problem Problem => grouped.Problem;

    /// <summary>Walks depth first from a solution that violates exactly one active group.</summary>
    public void MarkNeeded(bool[] solution)
    {
        values = [.. solution];
        violatedRows.Clear();
        foreach (int row in Enumerable.Range(0, Problem.RowCount).Where(IsActive))
            SetActivity(row, Problem.Activity(row, values));

        var path = new Stack<(int Row, int Term)>();
        (int Row, int Term) at = (violatedRows.Min, Problem.RowStart(violatedRows.Min));
        while (budget.Exhausted == StopCause.Finished)
        {
            if (at.Term < Problem.RowEnd(at.Row))
            {
                Flip(at.Term);
                if (SoleViolatedGroup() is not GroupedProblem.Background and var group && !needed[group])
                {
                    needed[group] = true;
                    path.Push(at);
                    at = (violatedRows.Min, Problem.RowStart(violatedRows.Min));
                    continue;
                }
            }
            else if (!path.TryPop(out at))
                return;
            Flip(at.Term++);
        }
    }

    private bool IsActive(int row) =>
        grouped.GroupOfRow[row] is var group && (group == GroupedProblem.Background || active[group]);

    private int SoleViolatedGroup()
    {
        int group = grouped.GroupOfRow[violatedRows.Min];
        return violatedRows.All(row => grouped.GroupOfRow[row] == group) ? group : GroupedProblem.Background;
    }

    private void Flip(int termOfVariable)
    {
        TermList terms = Problem.Terms;
        int variable = Lit.Variable(terms.Literals[termOfVariable]);
        values[variable] = !values[variable];
        foreach ((int row, int term) in occurrences[variable]!)
        {
            if (IsActive(row))
                SetActivity(row, activities[row] + (Lit.IsTrue(terms.Literals[term], values) ? 1 : -1) * terms.Coefficient(term));
        }
        budget.Charge(occurrences[variable]!.Count);
    }

    private void SetActivity(int row, BigInteger activity)
    {
        activities[row] = activity;
        if (Rows.Holds(Problem, row, activity))
            violatedRows.Remove(row);
        else
            violatedRows.Add(row);
    }
}
