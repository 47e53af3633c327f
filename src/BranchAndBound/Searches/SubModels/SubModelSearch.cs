using BinaryIlp.Algebra;
using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Reasoning;
using BinaryIlp.BranchAndBound.Scheduling;
using BinaryIlp.BranchAndBound.Stages;

namespace BinaryIlp.BranchAndBound.Searches.SubModels;

/// <summary>
/// Fixes most variables and hands the rest to a second engine, with little work to spend. Each kind of neighbourhood
/// grows while its sub-models are solved, and shrinks while they are not.
/// </summary>
internal sealed class SubModelSearch<T>(SearchSetup<T> setup) : Search<T>(setup, "submodel", SearchKind.FindsSolutions)
    where T : struct, IExact<T>
{
    private const long WorkPerEntry = 300, LeastWork = 3_000_000;

    private readonly StartEngine<T> startEngine = setup.StartEngine;
    private readonly SplitMix random = SplitMix.Scrambled(setup.Stage.Request.Seed + 43);
    private readonly double[] freeShare = [0.2, 0.15, 0.15];
    private Domain<T>? domain;
    private INestedEngine? engine;
    private long workLeft;
    private int kind = -1;

    public override bool IsReady => (Stage.Incumbent is not null || Stage.Advice is not null) && Stage.Instance.VariableCount > 30;

    public static void AddTo(SearchSetup<T> setup)
    {
        if (setup.AutoUses(Techniques.SubModels) && setup.Stage.HasObjective && !setup.Stage.IsLargeCover)
            setup.Schedule.Add(new SubModelSearch<T>(setup));
    }

    /// <summary>The longer a run lasts, the likelier it is to end at a limit, where only the solution counts.</summary>
    public override double Share(Standing<T> standing) => Math.Max(standing.Freshness(0.25), Math.Min(1.5, standing.Spent / 5e7));

    public override void Run(long until)
    {
        Context.IsOffTheRecord = true;
        try
        {
            while (Context.Used < until && Solution is null)
                Step(engine ??= Begin());
        }
        finally
        {
            Context.IsOffTheRecord = false;
        }
    }

    private void Step(INestedEngine current)
    {
        long before = Context.Used;
        bool[]? known = current.Best;
        current.Step();
        if (current.Best != known)
            Offer(current.Best!);
        if (!current.IsFinished && (workLeft -= Context.Used - before) > 0)
            return;
        freeShare[kind] = Math.Clamp(freeShare[kind] * (current.IsFinished ? 1.25 : 0.8), 0.005, 0.9);
        engine = null;
    }

    private INestedEngine Begin()
    {
        Context.Statistics[Counter.HeuristicSubModels]++;
        kind = Stage.Incumbent is null ? 0 : Stage.Advice is null ? 1 : (kind + 1) % freeShare.Length;
        domain = domain?.Occurrences == Stage.Occurrences ? domain : new(Stage.Occurrences, Context);
        domain.Undo(0);
        foreach (int unit in Stage.Units)
            domain.Assign(unit);
        bool alive = domain.Propagate();

        // Propagation counts towards the fixed share, so that the sub-model has the intended size whatever the rows.
        int n = Stage.Instance.VariableCount, target = n - (int)(freeShare[kind] * (n - domain.Count));
        int[] order = kind == 0 ? ByAgreement(Stage.Advice!) : FarthestFirst();
        for (int k = 0; k < n && alive && domain.Count < target; k++)
        {
            int variable = order[k], mark = domain.Count;
            bool value = Stage.Incumbent?[variable] ?? Stage.Advice!.Point[variable] > 0.5;
            if (domain.IsFree(variable) && !domain.Assume(Lit.Of(variable, value)))
                domain.Undo(mark);
        }
        workLeft = LeastWork + (WorkPerEntry * (long)(freeShare[kind] * Stage.Occurrences.EntryCount));
        Instance<T> whole = Stage.Instance with { Budget = null };
        return startEngine(whole, Context, [.. domain.Assigned], Stage.Cutoff, random.Below(1 << 30));
    }

    /// <summary>First the variables on which the relaxation is surest, and agrees with the best solution.</summary>
    private int[] ByAgreement(RootAdvice advice)
    {
        var sureness = new double[advice.Point.Length];
        double typical = 1e-9 + (advice.ReducedCost.Sum(Math.Abs) / sureness.Length);
        for (int v = 0; v < sureness.Length; v++)
        {
            bool value = Stage.Incumbent?[v] ?? advice.Point[v] > 0.5;
            double agreement = value ? advice.Point[v] : 1 - advice.Point[v], reduced = Math.Abs(advice.ReducedCost[v]);
            sureness[v] = agreement + (0.5 * reduced / (reduced + typical)) + (0.2 * random.Fraction()) - (value ? 0.2 : 0);
        }
        Context.Spend(80L * sureness.Length);
        return Sorting.Ranking<double>(sureness);
    }

    /// <summary>The reverse of a random walk through the rows from one variable that is paid for.</summary>
    private int[] FarthestFirst()
    {
        Occurrences<T> occurrences = Stage.Occurrences;
        int n = Stage.Instance.VariableCount, count = 0;
        (int[] order, bool[] reached, bool[] rowSeen) = (new int[n], new bool[n], new bool[occurrences.Rows.Length]);
        int start = random.Below(n);
        for (int tries = 0; tries < n && !(Stage.Incumbent![start] && Stage.Instance.Cost[start] > 0); tries++)
            start = random.Below(n);
        for (int done = 0; done < n; done++)
        {
            for (; done == count; start = (start + 1) % n)
                Reach(start);

            // One kind walks breadth-first; the other follows the solution's true variables where it can.
            int pick = done + random.Below(count - done);
            for (int tries = 0; tries < 20 && kind == 2 && !Stage.Incumbent![order[pick]]; tries++)
                pick = done + random.Below(count - done);
            (order[done], order[pick]) = (order[pick], order[done]);
            for (int literal = Lit.Positive(order[done]); literal <= Lit.Negative(order[done]); literal++)
            {
                foreach (int implied in occurrences.ImpliedBy(literal))
                    Reach(implied >> 1);
                foreach ((int row, _) in occurrences.Of(literal))
                {
                    foreach (int other in rowSeen[row] ? [] : occurrences.Rows[row].Literals)
                        Reach(other >> 1);
                    rowSeen[row] = true;
                }
            }
        }
        Context.Spend((40L * n) + (4 * occurrences.EntryCount));
        Array.Reverse(order);
        return order;

        void Reach(int variable)
        {
            if (!reached[variable])
                (reached[variable], order[count++]) = (true, variable);
        }
    }
}
