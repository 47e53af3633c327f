using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Learning;
using BinaryIlp.BranchAndBound.Proof;
using BinaryIlp.BranchAndBound.Reasoning;
using BinaryIlp.BranchAndBound.Work;

namespace BinaryIlp.BranchAndBound.Searches.Cores;

/// <summary>
/// The objective, rewritten by cores: cost ≥ Bound + Σ weight × variable. A core says that one of its variables is true.
/// Their least weight w moves into the bound, and w × (their sum − 1) takes their place, as counting variables y₂, y₃, …
/// where yₖ means that at least k are true. Each is created only when the one before it appears in a core.
/// </summary>
internal sealed class CoreObjective<T>(Instance<T> instance, ThreadContext context, ProofWriter? proof)
    where T : struct, IExact<T>
{
    private readonly RowBuilder<T> builder = new(instance.VariableCount, context, proof);
    private readonly List<Core> cores = [], toExtend = [];
    private readonly Dictionary<int, Core> coreOfLastCounter = [];

    public T Bound { get; private set; }

    /// <summary>One for each variable, the counting ones included.</summary>
    public List<T> Weights { get; } = [.. instance.Cost];

    public bool HasPendingCounters => toExtend.Count > 0;

    /// <summary>
    /// Takes in a set of variables of which one is true, which unit propagation must be able to show. Returns that row.
    /// </summary>
    public Row<T> AddCore(int[] variables)
    {
        T least = Weights[variables[0]];
        builder.StartGiven(0, 1);
        foreach (int variable in variables)
        {
            least = ExactMath.Min(least, Weights[variable]);
            builder.AddGivenTerm(Lit.Positive(variable), 1);
        }
        var core = new Core(variables, least, builder.BuildImplied());
        cores.Add(core);
        Bound += least;
        foreach (int variable in variables)
        {
            Weights[variable] -= least;
            if (coreOfLastCounter.Remove(variable, out Core? counted))
                toExtend.Add(counted);
        }
        toExtend.Add(core);
        context.Statistics[Counter.ConflictCores]++;
        return core.Row;
    }

    /// <summary>Creates the counting variables that are due. Putting this off keeps the cores in between disjoint and easy.</summary>
    public void AddCounters(ConflictSolver<T> solver)
    {
        foreach (Core core in toExtend)
        {
            int size = core.Variables.Length, count = core.Row.Length - size + 2;
            if (count > size)
                continue;
            int counter = solver.Propagator.AddVariable();
            proof?.NameExtraVariable();
            builder.MakeRoomFor(counter + 1);
            Weights.Add(core.Weight);
            coreOfLastCounter[counter] = core;

            // The sum is at least 1 plus its true counters …
            builder.StartGiven(0, count).AddGivenTerm(Lit.Negative(counter), 1);
            foreach (int literal in core.Row.Literals)
                builder.AddGivenTerm(literal, 1);
            long previous = core.Row.Id;
            core.Row = Define(Lit.Negative(counter));
            proof?.Delete(previous);

            // … and unless the new counter is true, it is below the count.
            builder.StartGiven(0, size - count + 1).AddGivenTerm(Lit.Positive(counter), size - count + 1);
            foreach (int variable in core.Variables)
                builder.AddGivenTerm(Lit.Negative(variable), 1);
            solver.Add(Define(Lit.Positive(counter)));
        }
        toExtend.Clear();
    }

    /// <summary>The weighted sum of the cores' rows, which with a cutoff leaves Σ weight × variable ≤ cutoff − bound.</summary>
    public RowBuilder<T> Sum()
    {
        builder.Clear();
        foreach (Core core in cores)
            builder.Add(core.Row, core.Weight);
        return builder;
    }

    private Row<T> Define(int witness)
    {
        Row<T> row = builder.Snapshot(0);
        return proof is null ? row : row.WithId(proof.Definition(row, witness));
    }

    private sealed class Core(int[] variables, T weight, Row<T> row)
    {
        public int[] Variables { get; } = variables;

        public T Weight { get; } = weight;

        public Row<T> Row { get; set; } = row;
    }
}
