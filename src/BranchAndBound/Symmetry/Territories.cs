using BinaryIlp.Algebra;
using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Reasoning;
using BinaryIlp.BranchAndBound.Work;

namespace BinaryIlp.BranchAndBound.Symmetry;

/// <summary>
/// Guesses which variables belong to which value of a choice. If the values are interchangeable, whatever they share, such as
/// another choice's "exactly one", is equally far from them all. So walks that set out from the values in step, and stop
/// where they meet, each cover one value's own variables and rows. The walks must also look alike at every step.
/// </summary>
internal sealed class Territories<T>(Occurrences<T> occurrences, T[] cost, ThreadContext context)
    where T : struct, IExact<T>
{
    private const int MostRounds = 4;

    /// <summary>A symmetry of a smaller part of the model seldom pays, and breaking it gets in the way of dominance.</summary>
    private const int SmallestPart = 16;

    // Variables and then rows are the nodes. Steps are numbered across all walks, so nothing needs clearing.
    private readonly (int Step, int Owner)[] claims = new (int, int)[occurrences.VariableCount + occurrences.Rows.Length];
    private readonly int firstRow = occurrences.VariableCount;
    private readonly List<int> reached = [];
    private ulong[] keys = [];
    private int step, firstStep;

    /// <summary>For each value, a hash of all that is known of it. Interchangeable values have the same.</summary>
    public ulong[] Looks { get; private set; } = [];

    /// <summary>What interchangeable literals have in common at first sight.</summary>
    public ulong Look(int literal) => SplitMix.Hash(Mix((ulong)occurrences.CountOf(literal), cost[literal >> 1])
        + ((ulong)occurrences.CountOf(literal ^ 1) << 1) + (ulong)(literal & 1));

    /// <summary>
    /// For each value its variables, counterparts at the same place. Null once the <see cref="Looks"/> differ, and empty if the
    /// values own too little.
    /// </summary>
    public int[][]? Divide(int[] values)
    {
        reached.Clear();
        Looks = new ulong[values.Length];
        firstStep = ++step;
        for (int value = 0; value < values.Length; value++)
            Claim(values[value] >> 1, value);
        for (int start = 0, end; start < reached.Count; start = end)
        {
            end = reached.Count;
            step++;
            for (int k = start; k < end; k++)
                Advance(reached[k]);
            for (int k = end; k < reached.Count; k++)
            {
                if (Owner(reached[k]) is >= 0 and var owner)
                    Looks[owner] += SplitMix.Hash(NodeLook(reached[k]) + (ulong)step);
            }
            context.Spend(6L * (reached.Count - end));
            if (!LookAlike())
                return null;
        }
        List<int> owned = reached.FindAll(node => node < firstRow && Owner(node) >= 0);
        return owned.Count < Math.Max(3 * values.Length, firstRow / SmallestPart) ? [] : Match(owned, values.Length);
    }

    private static ulong Mix(ulong key, T number) => SplitMix.Hash(key ^ ((ulong)(uint)number.GetHashCode() << 32));

    private bool LookAlike() => !Looks.AsSpan().ContainsAnyExcept(Looks[0]);

    private int Owner(int node) => claims[node].Step < firstStep ? -1 : claims[node].Owner;

    private ulong NodeLook(int node) => node < firstRow
        ? Look(Lit.Positive(node))
        : Mix(Mix(0, occurrences.Rows[node - firstRow].Total), occurrences.Rows[node - firstRow].Degree);

    private void Claim(int node, int owner)
    {
        ref (int Step, int Owner) claim = ref claims[node];
        if (claim.Step < firstStep)
        {
            claim = (step, owner);
            reached.Add(node);
        }
        else if (claim.Step == step && claim.Owner != owner)
        {
            claim.Owner = -1;
        }
    }

    private void Advance(int node)
    {
        if (Owner(node) is not (>= 0 and var owner))
            return;
        if (node >= firstRow)
        {
            foreach (int literal in occurrences.Rows[node - firstRow].Literals)
                Claim(literal >> 1, owner);
            context.Spend(4 + occurrences.Rows[node - firstRow].Length);
            return;
        }
        for (int literal = Lit.Positive(node); literal <= Lit.Negative(node); literal++)
        {
            foreach ((int row, _) in occurrences.Of(literal))
                Claim(firstRow + row, owner);
            foreach (int other in occurrences.ImpliedBy(literal ^ 1))
                Claim(other >> 1, owner);
            context.Spend(4 + occurrences.CountOf(literal));
        }
    }

    /// <summary>Counterparts touch the same shared nodes, or their neighbours do. Ties pair off in order.</summary>
    private int[][]? Match(List<int> variables, int count)
    {
        keys = keys.Length == 0 ? new ulong[claims.Length] : keys;
        variables.Sort();
        foreach (int node in reached)
            keys[node] = Owner(node) < 0 ? SplitMix.Hash((ulong)node + 1) : NodeLook(node);
        HashSet<ulong> distinct = [];
        for (int round = 0; round < MostRounds && distinct.Count * count < variables.Count; round++)
        {
            if (round > 0)
                RefineRows();
            List<ulong> refined = variables.ConvertAll(Refined);
            distinct.Clear();
            for (int k = 0; k < variables.Count; k++)
            {
                Looks[Owner(variables[k])] += keys[variables[k]] = refined[k];
                if (Owner(variables[k]) == 0)
                    distinct.Add(refined[k]);
            }
            if (!LookAlike())
                return null;
        }
        var owned = new List<int>[count];
        foreach (int variable in variables)
            (owned[Owner(variable)] ??= []).Add(variable);
        context.Spend((4L * reached.Count) + (30L * variables.Count));
        return Array.ConvertAll(owned, own =>
        {
            int[] sorted = [.. own];
            Sorting.Descending<ulong>(Array.ConvertAll(sorted, variable => keys[variable]), sorted);
            return sorted;
        });
    }

    private ulong Refined(int variable)
    {
        ulong key = keys[variable];
        for (int sign = 0; sign < 2; sign++)
        {
            int literal = Lit.Positive(variable) + sign;
            foreach ((int row, T coefficient) in occurrences.Of(literal))
                key += Mix(keys[firstRow + row] + (ulong)sign, coefficient);
            foreach (int other in occurrences.ImpliedBy(literal ^ 1))
                key += SplitMix.Hash(keys[other >> 1] + (ulong)((2 * sign) + (other & 1)));
            context.Spend(6 + occurrences.CountOf(literal));
        }
        return SplitMix.Hash(key);
    }

    private void RefineRows()
    {
        foreach (int node in reached)
        {
            if (node < firstRow || Owner(node) < 0)
                continue;
            Row<T> row = occurrences.Rows[node - firstRow];
            for (int k = 0; k < row.Length; k++)
                keys[node] += Mix(keys[row.Literals[k] >> 1] + (ulong)(row.Literals[k] & 1), row.Coefficients[k]);
            context.Spend(4 + row.Length);
        }
    }
}
