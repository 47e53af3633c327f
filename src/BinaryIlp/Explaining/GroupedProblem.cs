using BinaryIlp.BranchAndBound;
using BinaryIlp.Modelling;

namespace BinaryIlp.Explaining;

/// <summary>
/// A problem whose rows and lazy callbacks are sorted into groups, numbered from 0, that an explanation takes or leaves as
/// a whole. Those in <see cref="Background"/> always hold.
/// </summary>
internal sealed record GroupedProblem(Problem Problem, int[] GroupOfRow, int GroupCount)
{
    public const int Background = -1;

    public IReadOnlyList<(int Group, Func<bool[], Problem?> Source)> Lazy { get; init; } = [];

    /// <summary>The rows of the background and the active groups, without an objective.</summary>
    public Problem RowsOf(bool[] active)
    {
        var part = new Problem { VariableCount = Problem.VariableCount };
        for (int row = 0; row < GroupOfRow.Length; row++)
        {
            if (GroupOfRow[row] == Background || active[GroupOfRow[row]])
                Rows.Copy(Problem, row, row + 1, part);
        }
        return part;
    }

    public Func<bool[], Problem?>? LazyRowsOf(bool[] active) =>
        Rows.Joined([.. Lazy.Where(lazy => lazy.Group == Background || active[lazy.Group]).Select(lazy => lazy.Source)]);

    /// <summary>Those of the groups that the values violate.</summary>
    public List<int> Violated(List<int> groups, bool[] values)
    {
        HashSet<int> undecided = [.. groups];
        for (int row = 0; row < GroupOfRow.Length; row++)
        {
            if (undecided.Contains(GroupOfRow[row]) && !Rows.Holds(Problem, row, Problem.Activity(row, values)))
                undecided.Remove(GroupOfRow[row]);
        }
        foreach ((int group, Func<bool[], Problem?> source) in Lazy)
        {
            if (undecided.Contains(group) && source(values)?.FirstViolatedRow(values) >= 0)
                undecided.Remove(group);
        }
        return groups.FindAll(group => !undecided.Contains(group));
    }
}
