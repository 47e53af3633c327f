using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Reasoning;

namespace BinaryIlp.BranchAndBound.Presolve;

/// <summary>
/// If a literal and what it implies exceed a row's degree by s, then its coefficient can drop by s: the row is the same
/// when the literal is false, and still holds when it is true. No solution changes, but the relaxation gets tighter.
/// </summary>
internal sealed class Strengthening<T>(PresolveState<T> state)
    where T : struct, IExact<T>
{
    private const int LongestRow = 1000;

    // For a row, its best finding of this round. Two could each count on the other's old coefficient.
    private readonly Dictionary<int, (int Literal, T Excess)> findings = [];
    private readonly List<int> rows = [];

    /// <summary>Call while the literal is propagated in the domain.</summary>
    public void Observe(PresolveRoot<T> root, int literal)
    {
        foreach ((int index, T coefficient) in root.Occurrences.Of(literal))
        {
            Row<T> row = root.Occurrences.Rows[index];
            if (row.IsCardinality || row.Length > LongestRow)
                continue;
            T excess = -row.Degree;
            for (int k = 0; k < row.Length; k++)
                excess += root.Domain.IsTrue(row.Literals[k]) ? row.Coefficients[k] : 0;
            state.Context.Count(T.Effort * (long)row.Length);
            excess = ExactMath.Min(excess, coefficient);
            if (excess <= findings.GetValueOrDefault(index).Excess)
                continue;
            if (!findings.ContainsKey(index))
                rows.Add(index);
            findings[index] = (literal, excess);
        }
    }

    /// <summary>Replaces the rows, which must still be in the places that they had. Returns whether there were any.</summary>
    public bool Apply()
    {
        foreach (int index in rows)
        {
            (Row<T> row, (int literal, T excess)) = (state.Rows[index], findings[index]);
            RowBuilder<T> builder = state.Builder.StartGiven(0, row.Degree);
            for (int k = 0; k < row.Length; k++)
                builder.AddGivenTerm(row.Literals[k], row.Coefficients[k] - (row.Literals[k] == literal ? excess : 0));
            Row<T> stronger = builder.Snapshot(0);
            state.Rows[index] = state.Proof is null ? stronger : stronger.WithId(state.Proof.Strengthened(stronger, row.Id));
            state.Proof?.Delete(row.Id);
        }
        bool any = rows.Count > 0;
        state.Context.Statistics[Counter.PresolveStrengthened] += rows.Count;
        rows.Clear();
        findings.Clear();
        return any;
    }
}
