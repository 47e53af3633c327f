using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Proof;
using BinaryIlp.BranchAndBound.Reasoning;
using BinaryIlp.BranchAndBound.Work;

namespace BinaryIlp.BranchAndBound.Blocks;

/// <summary>
/// Proves a block's row from its dynamic program. The row's negation, "the cost is under the optimum", counts as one more row.
/// An extra variable is defined for each claim "the rest of this row gives at least this much", and each state gets a clause that
/// its claims do not all hold. That follows by unit propagation from its successors' clauses, once the definitions of two
/// successive claims have been added up. At the first state the block's own claims are true, so the negation's is false.
/// </summary>
internal sealed class BlockProof<T>
    where T : struct, IExact<T>
{
    private readonly BlockSolver<T> solved;
    private readonly ProofWriter proof;
    private readonly RowBuilder<T> builder;
    private readonly List<long> scaffolding = [];
    private readonly HashSet<(int From, int To)> linked = [];
    private readonly Dictionary<(int Row, int Terms, T Need), Claim> claims = [];

    // For each row and then the negation: its terms by falling layer, and for each layer how many come at or after it.
    private readonly List<(int Literal, T Coefficient)>[] terms;
    private readonly int[][] termsFrom;
    private readonly long[] costFrom;

    private BlockProof(BlockSolver<T> solved, ProofWriter proof)
    {
        // Its work is not counted, so that logging does not change the search.
        (this.solved, this.proof, builder) = (solved, proof, new(0, new ThreadContext(new(), 0, null), proof));
        int count = solved.Layers.Count;
        List<Dictionary<int, (int, T)>> byVariable = solved.Rows.ConvertAll(row =>
            Enumerable.Range(0, row.Length).ToDictionary(k => row.Literals[k] >> 1, k => (row.Literals[k], row.Coefficients[k])));
        byVariable.Add(solved.Layers.Where(layer => layer.Cost > 0)
            .ToDictionary(layer => layer.Literal >> 1, layer => (layer.Literal ^ 1, (T)layer.Cost)));
        terms = [.. byVariable.Select(_ => new List<(int, T)>())];
        (termsFrom, costFrom) = ([.. byVariable.Select(_ => new int[count + 1])], new long[count + 1]);
        for (int k = count - 1; k >= 0; k--)
        {
            costFrom[k] = costFrom[k + 1] + solved.Layers[k].Cost;
            for (int i = 0; i < terms.Length; i++)
            {
                if (byVariable[i].TryGetValue(solved.Layers[k].Literal >> 1, out (int, T) term))
                    terms[i].Add(term);
                termsFrom[i][k] = terms[i].Count;
            }
        }
    }

    /// <summary>Returns the id of "the layers' costs add up to at least the optimum", which must be positive.</summary>
    public static long Write(BlockSolver<T> solved, ProofWriter proof) => new BlockProof<T>(solved, proof).Write();

    private long Write()
    {
        for (int k = solved.Layers.Count - 1; k >= 0; k--)
        {
            foreach (BlockState<T> state in solved.Layers[k].States.Where(state => state.Cost < solved.Optimum))
                Refute(k, state);
        }
        Claim?[] first = Claims(0, solved.Layers[0].States[0]);
        for (int i = 0; i < solved.Rows.Count; i++)
        {
            if (first[i] is { } claim)
                scaffolding.Add(builder.Start(claim.IfFalse).Add(solved.Rows[i], 1).CommitAsNewRow());
        }
        long id;
        if (first[^1] is { } cheaper)
        {
            long unit = proof.Clause(cheaper.Literal ^ 1);
            scaffolding.Add(unit);
            id = builder.Start(cheaper.IfFalse).AddClause([cheaper.Literal ^ 1], unit, solved.Optimum).CommitAsNewRow();
        }
        else
        {
            // The block has no solution, and the row asks for more than its terms can give.
            builder.StartGiven(0, solved.Optimum);
            terms[^1].ForEach(term => builder.AddGivenTerm(term.Literal ^ 1, term.Coefficient));
            id = builder.BuildImplied().Id;
        }
        scaffolding.ForEach(proof.Delete);
        return id;
    }

    private void Refute(int layer, BlockState<T> state)
    {
        Claim?[] own = Claims(layer, state);
        foreach (BlockState<T>? next in state.Next.Where(next => next?.Cost < solved.Optimum))
        {
            foreach ((Claim? from, Claim? to) in own.Zip(Claims(layer + 1, next!)))
            {
                if (to is not null && to != from && linked.Add((from!.Literal, to.Literal)))
                    scaffolding.Add(builder.Start(from.IfTrue).Add(to.IfFalse, 1).CommitAsNewRow());
            }
        }
        int[] clause = [.. own.OfType<Claim>().Select(claim => claim.Literal ^ 1)];
        scaffolding.Add(proof.Clause([.. clause, solved.Layers[layer].Literal]));
        scaffolding.Add(proof.Clause(clause));
    }

    /// <summary>One for each row that still needs something.</summary>
    private Claim?[] Claims(int layer, BlockState<T> state)
    {
        T[] needs = [.. state.Needs, costFrom[layer] - (solved.Optimum - 1 - state.Cost)];
        return [.. needs.Select((need, row) => need > 0 ? Define(row, termsFrom[row][layer], need) : null)];
    }

    private Claim Define(int row, int count, T need)
    {
        if (claims.TryGetValue((row, count, need), out Claim? known))
            return known;
        int literal = Lit.Positive(proof.NameExtraVariable());
        builder.MakeRoomFor(Lit.Variable(literal) + 1);
        T shortfall = terms[row].Take(count).Aggregate(1 - need, (sum, term) => sum + term.Coefficient);
        return claims[(row, count, need)] = new(literal, Half(literal ^ 1, need, 0), Half(literal, shortfall, 1));

        Row<T> Half(int excuse, T degree, int flip)
        {
            builder.StartGiven(0, degree).AddGivenTerm(excuse, degree);
            foreach ((int term, T coefficient) in terms[row].Take(count))
                builder.AddGivenTerm(term ^ flip, coefficient);
            Row<T> half = builder.Snapshot(0);
            scaffolding.Add(proof.Definition(half, excuse));
            return half.WithId(scaffolding[^1]);
        }
    }

    private sealed record Claim(int Literal, Row<T> IfTrue, Row<T> IfFalse);
}
