using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Proof;
using BinaryIlp.BranchAndBound.Work;

namespace BinaryIlp.BranchAndBound.Learning;

/// <summary>
/// Deletes learned clauses and rows, which slow propagation down. Those of very low glue and those used lately stay;
/// of the rest, the worse three quarters go. It runs at the root, where no reason is ever looked at again.
/// </summary>
internal sealed class Forgetting<T>(Propagator<T> propagator, ThreadContext context, ProofWriter? proof, long memoryLimit)
    where T : struct, IExact<T>
{
    private const int KeptGlue = 2, CountedRowWeight = 6;

    private long learned, due = 1500, interval = 1500;

    public bool IsDue => learned >= due;

    public void NoteLearned(bool isClause) => learned += isClause ? 1 : CountedRowWeight;

    public void Run()
    {
        due = learned + (interval += 200);
        bool cramped = propagator.Clauses.Bytes + (32 * propagator.Rows.EntryCount) > memoryLimit;
        List<int> candidates = [];
        List<long> badness = [];
        foreach (int clause in propagator.Clauses.Learned)
        {
            int glue = propagator.Clauses.Glue(clause), length = propagator.LengthOf(clause);
            if (length > 2 && (cramped || (glue > KeptGlue && propagator.Clauses.Use(clause)-- <= 0)))
                Consider(clause, glue, length);
        }
        for (int index = 0; index < propagator.Rows.Slots.Count; index++)
        {
            if (propagator.Rows.Slots[index] is { Glue: > 0 } slot && (slot.Use-- <= 0 || cramped || slot.Glue > 8))
                Consider(~index, slot.Glue, slot.Row.Length);
        }

        List<int> rows = [];
        foreach (int rank in Sorting.Ranking<long>([.. badness]).AsSpan(0, 3 * candidates.Count / 4))
        {
            int reference = candidates[rank];
            proof?.Delete(reference > 0 ? propagator.Clauses.Id(reference) : propagator.Rows.Slots[~reference]!.Row.Id);
            if (reference > 0)
                propagator.Clauses.Glue(reference) = -1;
            else
                rows.Add(~reference);
        }
        context.Count((60L * candidates.Count) + propagator.Clauses.Compact() + (rows.Count > 0 ? propagator.Rows.Remove(rows) : 0));

        void Consider(int reference, int glue, int length)
        {
            candidates.Add(reference);
            badness.Add(((long)glue << 32) + length);
        }
    }

    /// <summary>Takes everything that was learned out of the proof, when the search is abandoned.</summary>
    public void DeleteAllFromProof()
    {
        if (proof is null)
            return;
        foreach (int clause in propagator.Clauses.Learned)
            proof.Delete(propagator.Clauses.Id(clause));
        foreach (CountedRows<T>.Slot? slot in propagator.Rows.Slots)
        {
            if (slot is { Glue: > 0 })
                proof.Delete(slot.Row.Id);
        }
    }
}
