using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Reasoning;

namespace BinaryIlp.BranchAndBound.Presolve;

/// <summary>
/// If a literal d is needed by one implication n → d alone, then a solution with d and without n can give d up, and so
/// d = n in some optimal solution. Giving d up may take other literals with it, such as the choices in "at most d of
/// these". That set is the witness: it must cost nothing, and satisfy every row that it touches.
/// </summary>
internal sealed class SoleNeeds<T>(PresolveRoot<T> root)
    where T : struct, IExact<T>
{
    private const int LargestWitness = 1000;

    private readonly PresolveState<T> state = root.State;
    private readonly Occurrences<T> occurrences = root.Occurrences;
    private readonly int[] inWitness = new int[2 * root.State.VariableCount], satisfiedRow = new int[root.Occurrences.Rows.Length];

    // The implications d → n and ¬n → ¬d that this pass has added, which later witnesses must keep.
    private readonly List<int>?[] added = new List<int>?[2 * root.State.VariableCount];
    private readonly List<int> witness = [], clausesAtRisk = [];
    private int stamp;

    public void Run(List<(int, int)> equivalences)
    {
        long deadline = state.Context.Used + 10_000 + (20 * occurrences.EntryCount);
        for (int literal = 0; literal < inWitness.Length && state.Context.Used < deadline; literal++)
        {
            if (!state.IsKept(literal >> 1) || SoleNeed(literal) is not (>= 0 and var without) || !FindWitness(literal ^ 1, without))
                continue;
            state.AddByWitness([literal ^ 1, without ^ 1], witness);
            (added[without] ??= []).Add(literal ^ 1);
            (added[literal] ??= []).Add(without ^ 1);
            equivalences.Add((literal, without ^ 1));
        }
        state.Context.Spend(3L * inWitness.Length);
    }

    /// <summary>The other literal of the only open two-literal clause that holds this one, or −1.</summary>
    private int SoleNeed(int literal)
    {
        int other = -1;
        foreach (int implied in occurrences.ImpliedBy(literal ^ 1))
        {
            if (implied == other || root.Domain.IsTrue(implied))
                continue;
            if (other >= 0)
                return -1;
            other = implied;
        }
        return other;
    }

    private bool FindWitness(int first, int assumed)
    {
        stamp++;
        witness.Clear();
        clausesAtRisk.Clear();
        if (!Take(first, assumed))
            return false;
        for (int k = 0; k < witness.Count; k++)
        {
            int literal = witness[k];
            state.Context.Spend(10 + (2L * (occurrences.CountOf(literal) + occurrences.CountOf(literal ^ 1))));
            foreach (int implied in occurrences.ImpliedBy(literal))
            {
                if (implied != assumed && inWitness[implied] != stamp && !root.Domain.IsTrue(implied))
                    return false;
            }
            foreach (int implied in added[literal] ?? [])
            {
                if (!Take(implied, assumed))
                    return false;
            }
            foreach ((int index, _) in occurrences.Of(literal))
                satisfiedRow[index] = stamp;
            foreach ((int index, _) in occurrences.Of(literal ^ 1))
            {
                Row<T> row = occurrences.Rows[index];
                if (row.IsClause)
                    clausesAtRisk.Add(index);
                else if (!row.IsAtMostOne || !Array.TrueForAll(row.Literals, other => other == (literal ^ 1) || Take(other, assumed)))
                    return false;
            }
        }
        return clausesAtRisk.TrueForAll(index => satisfiedRow[index] == stamp);
    }

    private bool Take(int literal, int assumed)
    {
        state.Context.Count(4);
        if (literal == assumed || inWitness[literal] == stamp || root.Domain.IsTrue(literal))
            return true;
        if (!state.IsKept(literal >> 1) || literal == (assumed ^ 1) || inWitness[literal ^ 1] == stamp
            || state.CostOfSetting(literal) > 0 || state.HasMixedCosts(literal >> 1) || witness.Count == LargestWitness)
        {
            return false;
        }
        inWitness[literal] = stamp;
        witness.Add(literal);
        return true;
    }
}
