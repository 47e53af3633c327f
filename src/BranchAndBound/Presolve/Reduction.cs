using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Reasoning;

namespace BinaryIlp.BranchAndBound.Presolve;

/// <summary>
/// Compacts a presolved instance, and keeps the exact way back, but not the instance: there may be many restarts. The
/// outer cost is Offset + Unit × the inner cost, unless the inner costs only restate a budget row.
/// </summary>
internal sealed class Reduction<T>
    where T : struct, IExact<T>
{
    private const int True = -2, False = -1;

    /// <summary>For each outer variable, the inner literal that equals it, or a constant; xor 1 negates either.</summary>
    private readonly int[] image;
    private readonly int innerCount;

    public Reduction(Instance<T> outer, PresolveState<T> state, List<(Row<T> Clause, T Weight)> shifts, out Instance<T> inner)
    {
        T[] outerCost = outer.Budget is null ? outer.Cost : [];
        for (int v = 0; v < outerCost.Length; v++)
        {
            if (state.IsKept(v))
                Unit = ExactMath.Gcd(T.Abs(state.Cost[v]), Unit);
        }
        Row<T>? budget = Array.TrueForAll(outerCost, cost => cost == 0) ? TakeBudget(state) : null;
        Unit = Unit == 0 ? 1 : Unit;

        image = new int[outer.VariableCount];
        var costs = new T[state.Remaining];
        var origin = new int[state.Remaining];
        for (int v = 0, next = 0; v < image.Length; v++)
        {
            // A representative has a lower number than what was merged into it, so it has its image already.
            int representative = state.Representative(Lit.Positive(v));
            if (state.IsKept(v))
            {
                image[v] = Lit.Of(next, state.Cost[v] >= 0);
                costs[next] = T.Abs(state.Cost[v]) / Unit;
                origin[next++] = outer.Origin[v] ^ (image[v] & 1);
            }
            else
            {
                image[v] = state.IsKept(representative >> 1) ? Inward(representative) : state.IsFixedTrue(representative) ? True : False;
            }
            if (v < outerCost.Length && (image[v] == True || (image[v] >= 0 && Lit.IsNegated(image[v]))))
                Offset += outerCost[v];
        }
        foreach ((Row<T> clause, T weight) in shifts)
            Offset += weight * (1 - clause.Literals.Count(literal => Lit.IsNegated(Inward(literal))));
        Converter<int, int> inward = Inward;
        innerCount = costs.Length;
        Shifts = shifts.ConvertAll(shift => (shift.Clause.Renumbered(inward), shift.Weight));
        inner = new(state.Rows.ConvertAll(row => row.Renumbered(inward)), costs, origin) { Budget = budget?.Renumbered(inward) };
        state.Context.Spend((30L * state.Rows.Count) + inner.CountEntries() + (10L * image.Length));

        if (state.Proof is null)
            return;
        state.Builder.Clear();
        for (int v = 0; v < outerCost.Length; v++)
        {
            if (outerCost[v] != 0)
                state.Eliminate(Lit.Of(v, outerCost[v] < 0), T.Abs(outerCost[v]));
        }
        foreach ((Row<T> clause, T weight) in shifts)
            state.Builder.Add(clause, weight);
        LinkId = state.Builder.CommitAsNewRow();
    }

    public T Offset { get; }

    public T Unit { get; }

    /// <summary>The inner rows whose multiples were taken off the outer cost.</summary>
    public List<(Row<T> Clause, T Weight)> Shifts { get; }

    /// <summary>The proof's row that turns an outer cutoff into Unit times the inner one, or 0 if none is needed.</summary>
    public long LinkId { get; }

    /// <summary>The inner literal that equals an outer one, or a negative number if that is fixed.</summary>
    public int Inward(int literal) => image[literal >> 1] ^ (literal & 1);

    /// <summary>An outer row over the inner variables, without a proof. Null if it is satisfied.</summary>
    public Row<T>? Inward(Row<T> row, RowBuilder<T> builder)
    {
        T degree = row.Degree;
        for (int k = 0; k < row.Length; k++)
            degree -= Inward(row.Literals[k]) == True ? row.Coefficients[k] : 0;
        builder.StartGiven(0, degree);
        for (int k = 0; k < row.Length; k++)
        {
            if (Inward(row.Literals[k]) >= 0)
                builder.AddGivenTerm(Inward(row.Literals[k]), row.Coefficients[k]);
        }
        return builder.Degree > 0 ? builder.Tighten().Build() : null;
    }

    /// <summary>The values that the kept variables have in an outer assignment.</summary>
    public bool[] Inward(bool[] outer)
    {
        var inner = new bool[innerCount];
        for (int v = outer.Length - 1; v >= 0; v--)
        {
            if (image[v] >= 0)
                inner[image[v] >> 1] = outer[v] != Lit.IsNegated(image[v]);
        }
        return inner;
    }

    public bool[] Outward(bool[] inner)
    {
        var outer = new bool[image.Length];
        for (int v = 0; v < outer.Length; v++)
            outer[v] = image[v] < 0 ? image[v] == True : Lit.IsTrue(image[v], inner);
        return outer;
    }

    public double[] Outward(double[] inner) => Array.ConvertAll(image, literal =>
        literal < 0 ? (literal == True ? 1 : 0) : Lit.IsNegated(literal) ? 1 - inner[literal >> 1] : inner[literal >> 1]);

    /// <summary>
    /// In a model without an objective, one inequality over most variables is an objective in disguise: every search
    /// does better when it minimises that row's load than when it only tries to keep it.
    /// </summary>
    private static Row<T>? TakeBudget(PresolveState<T> state)
    {
        Row<T>? best = null;
        foreach (Row<T> row in state.Rows)
        {
            if (2 * row.Length > state.Remaining && row.Degree > row.Largest && row.Length >= (best?.Length ?? 8) && !row.IsAtMostOne)
                best = row;
        }
        if (best is null || state.Rows.Exists(row => row.Length == best.Length && row.HashTerms(1) == best.HashTerms(0)))
            return null;
        state.Rows.Remove(best);
        for (int k = 0; k < best.Length; k++)
            state.Cost[best.Literals[k] >> 1] = Lit.IsNegated(best.Literals[k]) ? best.Coefficients[k] : -best.Coefficients[k];
        return best;
    }
}
