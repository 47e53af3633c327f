using BinaryIlp.BranchAndBound;

namespace BinaryIlp;

/// <summary>A callback given to <see cref="Model.AddLazy"/>.</summary>
internal sealed record LazySource(Model Model, Func<Solution, IEnumerable<Constraint>> Callback, string? Name)
{
    /// <summary>Gives the rows that the callback returns for a candidate, or null if there are none.</summary>
    public Func<bool[], Problem?> Separate => RowsFor;

    private Problem? RowsFor(bool[] candidate)
    {
        Problem? rows = null;
        // A copy, since the callback may keep the solution that it is shown.
        foreach (Constraint constraint in Callback(new(Model, Model.Goals, [.. candidate])) ?? [])
        {
            constraint.RequireOwner(Model);
            if (constraint.Relation == Relation.NotEqual)
            {
                throw new ArgumentException(
                    $"The lazy row {constraint} uses !=, which needs a new variable. Return a row with <=, >= or ==.");
            }
            constraint.AddTo(rows ??= new() { VariableCount = candidate.Length });
        }
        return rows;
    }
}
