using BinaryIlp.BranchAndBound.Exact;

namespace BinaryIlp.BranchAndBound.Blocks;

/// <summary>What each row still needs after some variables, and what those cost.</summary>
internal sealed class BlockState<T>(T[] needs, long cost)
    where T : struct, IExact<T>
{
    public T[] Needs => needs;

    public long Cost => cost;

    /// <summary>For each value of the next variable, a state at least as good as the outcome, or null if a row is lost.</summary>
    public BlockState<T>?[] Next { get; } = new BlockState<T>?[2];
}

/// <summary>A variable's turn: the states before it, and the cost of one of its literals.</summary>
internal sealed record BlockLayer<T>(List<BlockState<T>> States, int Literal, long Cost)
    where T : struct, IExact<T>;

/// <summary>
/// Solves a block exactly, by dynamic programming over its variables. A state is dropped if another costs no more and needs no
/// more of any row, so a single row has at most one state for each cost, however large its coefficients. The core comes first,
/// with the experts' costs. Each other variable is priced when its turn comes (lifting): leaving its rounded value costs just
/// what that saves the variables before it.
/// </summary>
internal sealed class BlockSolver<T>
    where T : struct, IExact<T>
{
    private const int MostStates = 300;
    private const long LargestCost = 1 << 20;

    private readonly Action<long> spend;
    private readonly Dictionary<int, List<(int Row, T Coefficient)>> termsOf = [];

    // What the variables still to come can give each row: at most, and at their rounded values.
    private readonly T[] most, rounded;
    private List<BlockState<T>> states;

    private BlockSolver(List<Row<T>> rows, Action<long> spend)
    {
        (Rows, this.spend, most, rounded) = (rows, spend, [.. rows.Select(row => row.Total)], new T[rows.Count]);
        states = [new([.. rows.Select(row => row.Degree)], 0)];
        for (int i = 0; i < rows.Count; i++)
        {
            for (int k = 0; k < rows[i].Length; k++)
            {
                termsOf.TryAdd(rows[i].Literals[k] ^ 1, []);
                termsOf.TryAdd(rows[i].Literals[k], []);
                termsOf[rows[i].Literals[k]].Add((i, rows[i].Coefficients[k]));
            }
            spend(40L * rows[i].Length);
        }
    }

    public List<Row<T>> Rows { get; }

    public List<BlockLayer<T>> Layers { get; } = [];

    /// <summary>The least that the layers cost in a solution of the rows; more than all of them if there is none.</summary>
    public long Optimum { get; private set; }

    /// <summary>Returns null if it would take more than <paramref name="stateLimit"/> states in all.</summary>
    public static BlockSolver<T>? Solve(
        List<Row<T>> rows, List<int> core, Dictionary<int, long> costOfLiteral, double[] point, long stateLimit,
        Action<long> spend)
    {
        var solver = new BlockSolver<T>(rows, spend);
        return solver.Run(core, costOfLiteral, point, stateLimit) ? solver : null;
    }

    private bool Run(List<int> core, Dictionary<int, long> costOfLiteral, double[] point, long stateLimit)
    {
        // Changes that help the rows come first, since after them more of the others have a price at all.
        List<int> changes = [.. termsOf.Keys
            .Where(literal => Lit.IsNegated(literal) != point[literal >> 1] < 0.5 && !core.Contains(literal >> 1))
            .OrderBy(literal => termsOf[literal ^ 1].Count > 0)
            .ThenByDescending(literal => Math.Abs((literal & 1) - point[literal >> 1]))
            .ThenBy(literal => literal)];
        foreach (int change in changes)
            termsOf[change ^ 1].ForEach(term => rounded[term.Row] += term.Coefficient);
        foreach (int variable in core.Where(variable => termsOf.ContainsKey(Lit.Positive(variable))))
        {
            int literal = Lit.Of(variable, costOfLiteral.GetValueOrDefault(Lit.Positive(variable)) > 0);
            if (!Extend(literal, costOfLiteral.GetValueOrDefault(literal), ref stateLimit))
                return false;
        }
        long level = LeastCost(rounded) ?? 1;
        foreach (int change in changes)
        {
            termsOf[change ^ 1].ForEach(term => rounded[term.Row] -= term.Coefficient);
            T[] given = [.. rounded];
            termsOf[change].ForEach(term => given[term.Row] += term.Coefficient);
            long saving = level - (LeastCost(given) ?? level);
            level += Math.Max(0, -saving);
            if (level > LargestCost || !Extend(saving < 0 ? change ^ 1 : change, Math.Abs(saving), ref stateLimit))
                return false;
        }
        Optimum = LeastCost(new T[Rows.Count]) ?? (Layers.Sum(layer => layer.Cost) + 1);
        return true;
    }

    /// <summary>The cost of the cheapest state that needs no more than it is given.</summary>
    private long? LeastCost(T[] given)
    {
        spend(10 + ((long)T.Effort * states.Count * given.Length));
        return states.Find(state => NeedsAtMost(state.Needs, given))?.Cost;
    }

    private static bool NeedsAtMost(T[] needs, T[] limits)
    {
        for (int i = 0; i < needs.Length; i++)
        {
            if (needs[i] > limits[i])
                return false;
        }
        return true;
    }

    /// <summary>Gives a variable both values in every state. The states stay in rising order of cost.</summary>
    private bool Extend(int literal, long cost, ref long stateLimit)
    {
        Layers.Add(new(states, literal, cost));
        foreach ((int row, T coefficient) in termsOf[literal].Concat(termsOf[literal ^ 1]))
            most[row] -= coefficient;
        List<(BlockState<T> Parent, int Value, BlockState<T> Child, T TotalNeed)> outcomes = [];
        foreach (BlockState<T> state in states)
        {
            for (int value = 0; value < 2; value++)
            {
                T[] needs = [.. state.Needs];
                foreach ((int row, T coefficient) in termsOf[literal ^ 1 ^ value])
                    needs[row] = ExactMath.Max<T>(0, needs[row] - coefficient);
                if (NeedsAtMost(needs, most))
                    outcomes.Add((state, value, new(needs, state.Cost + (value * cost)), needs.Aggregate((T)0, (a, b) => a + b)));
            }
        }
        long work = 100 + (states.Count * (100L + (6 * most.Length)));
        states = [];
        foreach ((BlockState<T> parent, int value, BlockState<T> child, _) in outcomes.OrderBy(o => (o.Child.Cost, o.TotalNeed)))
        {
            // With one row, the last state that was kept needs least.
            int k = states.Count - 1, first = most.Length == 1 ? Math.Max(k, 0) : 0;
            while (k >= first && !NeedsAtMost(states[k].Needs, child.Needs))
                k--;
            work += 4L * (states.Count - k);
            parent.Next[value] = k >= first ? states[k] : child;
            if (k < first)
                states.Add(child);
        }
        spend(T.Effort * work);
        return states.Count <= MostStates && (stateLimit -= states.Count) >= 0;
    }
}
