using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Proof;

namespace BinaryIlp.BranchAndBound.Reasoning;

/// <summary>
/// Derives "at most one of these literals". If k literals sum to at most 1, and a new one p excludes them all
/// (Σ l + k·p ≤ k), then k − 1 times the first row plus the second, divided by k, is Σ l + p ≤ 1.
/// </summary>
internal static class CliqueRows
{
    /// <summary>
    /// The first <paramref name="known"/> members are kept apart by the row <paramref name="seed"/>; without one, pass 1.
    /// Unit propagation must show that each later member excludes all before it.
    /// </summary>
    public static Row<T> Derive<T>(RowBuilder<T> builder, ProofWriter? proof, ReadOnlySpan<int> members, Row<T>? seed, int known)
        where T : struct, IExact<T>
    {
        if (proof is null)
            return Exclusion(builder, members[..^1], members[^1], 1, members.Length - 1).Snapshot(0);

        Row<T>? clique = null;
        if (seed is not null)
        {
            builder.Start(seed);
            HashSet<int> wanted = [.. members[..known]];
            foreach (int literal in seed.Literals)
            {
                if (!wanted.Contains(literal ^ 1))
                    builder.Weaken(literal, 1);
            }
            clique = builder.Build();
        }
        for (int k = known; k < members.Length; k++)
        {
            Row<T> next = Exclusion(builder, members[..k], members[k], k, k).BuildImplied();
            if (k > 1)
            {
                long exclusion = next.Id;
                next = builder.Start(next).Add(clique!, k - 1).Divide(k).Build();
                proof.Delete(exclusion);
            }
            if (clique is not null && clique.Id != seed?.Id)
                proof.Delete(clique.Id);
            clique = next;
        }

        // The terms in the order that they have without a proof, so that logging does not change the search.
        return Exclusion(builder, members[..^1], members[^1], 1, members.Length - 1).Snapshot(clique!.Id);
    }

    private static RowBuilder<T> Exclusion<T>(RowBuilder<T> builder, ReadOnlySpan<int> others, int member, T weight, T degree)
        where T : struct, IExact<T>
    {
        builder.StartGiven(0, degree);
        foreach (int other in others)
            builder.AddGivenTerm(other ^ 1, 1);
        builder.AddGivenTerm(member ^ 1, weight);
        return builder;
    }
}
