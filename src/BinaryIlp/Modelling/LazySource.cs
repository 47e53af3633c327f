using BinaryIlp.BranchAndBound;

namespace BinaryIlp;

/// <summary>A callback given to <see cref="Model.AddLazy"/>.</summary>
internal sealed record LazySource(Model Model, Func<Solution, IEnumerable<Constraint>> Callback, string? Name)
{
    /// <summary>The rows that any of the sources return for a candidate, or null if there are none.</summary>
    public static Problem? Separate(IEnumerable<LazySource> sources, bool[] candidate)
    {
        Problem? rows = null;
        foreach (LazySource source in sources)
        {
            Model model = source.Model;
            // A copy, since the callback may keep the solution that it is shown.
            foreach (Constraint constraint in source.Callback(new(model, model.Goals, [.. candidate])) ?? [])
            {
                constraint.RequireOwner(model);
                if (constraint.Relation == Relation.NotEqual)
                {
                    throw new ArgumentException(
                        $"The lazy row {constraint} uses !=, which needs a new variable. Return a row with <=, >= or ==.");
                }
                Rows.Add(rows ??= new() { VariableCount = candidate.Length }, constraint);
            }
        }
        return rows;
    }
}
