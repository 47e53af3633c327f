using BinaryIlp.BranchAndBound.BoundLearning;
using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Integers;
using BinaryIlp.BranchAndBound.Work;

namespace BinaryIlp.BranchAndBound.Searches.IntegerRelaxation;

/// <summary>
/// Mixed-integer rounding over whole integers. Measure each variable from one of its bounds, so that Σ a·y ≥ b with y ≥ 0. With
/// r = b mod δ, it follows that Σ (r·⌊a/δ⌋ + min(a mod δ, r))·y ≥ r·⌈b/δ⌉. Adding tight rows first, so that integers far from
/// their bounds cancel, gives the cuts of fixed charges and of flows.
/// </summary>
internal sealed class MixedRoundingCuts(BoundSolver solver, Func<int, double> valueOf, ThreadContext context)
{
    private const int MostSummands = 6, LongestSum = 100, MostDivisors = 5, MostFlips = 16;
    private const double LeastDepth = 0.02, Whole = 0.01;

    private readonly long[] root = solver.Trail.Root;
    private readonly List<Term> terms = [];

    public List<IntegerRow> Separate(List<IntegerRow> rows, long effort)
    {
        long deadline = context.Used + effort;
        Dictionary<int, List<IntegerRow>> tightWith = [];
        List<IntegerRow> tight = rows.FindAll(row =>
            row.Length <= LongestSum && Surplus(row) < 0.05 * row.Coefficients.DefaultIfEmpty().Max()), cuts = [];
        foreach (IntegerRow row in tight)
            Array.ForEach(row.Views,
                view => (tightWith.TryGetValue(view, out List<IntegerRow>? known) ? known : tightWith[view] = []).Add(row));
        foreach (IntegerRow start in tight.Where(row => row.Views.Any(IsFractional)).TakeWhile(_ => context.Used < deadline))
        {
            List<(IntegerRow Row, long Multiplier)> summands = [(start, 1)];
            while (solver.Propagator.Sum.Of(summands) is { Length: <= LongestSum } sum)
            {
                if (Round(sum) is { } cut)
                    cuts.Add(cut);
                else if (summands.Count < MostSummands && Cancel(sum, summands, tightWith))
                    continue;
                break;
            }
        }
        return cuts;
    }

    private double Value(int view) => Lit.IsNegated(view) ? -valueOf(view >> 1) : valueOf(view >> 1);

    private bool IsFractional(int view) => Math.Abs(Value(view) - Math.Round(Value(view))) > Whole;

    private double Surplus(IntegerRow row)
    {
        context.Spend(10L * row.Length);
        return row.Views.Zip(row.Coefficients, (view, coefficient) => coefficient * Value(view)).Sum() - row.Degree;
    }

    /// <summary>Adds a row that cancels the integer which is furthest from its bounds. Returns false if there is none.</summary>
    private bool Cancel(IntegerRow sum, List<(IntegerRow Row, long Multiplier)> summands,
        Dictionary<int, List<IntegerRow>> tightWith)
    {
        (IntegerRow? best, int place, double furthest) = (null, 0, 0.5);
        for (int k = 0; k < sum.Length; k++)
        {
            int view = sum.Views[k];
            double distance = Math.Min(Value(view) - root[view], -root[view ^ 1] - Value(view));
            if (distance <= furthest || !tightWith.TryGetValue(view ^ 1, out List<IntegerRow>? rows))
                continue;
            IntegerRow row = rows[solver.Random.Below(rows.Count)];
            bool IsNew(IntegerRow other) =>
                !summands.Exists(used => used.Row == other || used.Row == other.Opposite || used.Row.Opposite == other);
            if ((IsNew(row) ? row : rows.Find(IsNew)) is { } fresh)
                (best, place, furthest) = (fresh, k, distance);
        }
        context.Count(20L * sum.Length);
        return best is not null && RowSum.Cancel(summands, sum.Coefficients[place], best, sum.Views[place] ^ 1);
    }

    /// <summary>The deepest rounding of the last sum, if it cuts the point off.</summary>
    private IntegerRow? Round(IntegerRow sum)
    {
        terms.Clear();
        List<long> divisors = [];
        for (int k = 0; k < sum.Length; k++)
        {
            (int view, long coefficient) = (sum.Views[k], sum.Coefficients[k]);
            var term = new Term(view, coefficient, Value(view) - root[view], -root[view ^ 1] - root[view]);
            terms.Add(2 * term.Value > term.Range && term.Range > 1 ? term.Flipped : term);
            if (IsFractional(view) && coefficient > 1 && divisors.Count < MostDivisors && !divisors.Contains(coefficient))
                divisors.Add(coefficient);
        }
        (double depth, long divisor, Term[] best) = (LeastDepth, 0, []);
        foreach (long candidate in divisors)
        {
            double reached = Depth(sum.Degree, candidate);
            for (int k = 0, flips = 0; k < terms.Count && flips < MostFlips; k++)
            {
                if (terms[k].Value < Whole && terms[k].Coefficient < 0)
                    continue;
                (terms[k], flips) = (terms[k].Flipped, flips + 1);
                double flipped = Depth(sum.Degree, candidate);
                (terms[k], reached) = flipped > reached ? (terms[k], flipped) : (terms[k].Flipped, reached);
            }
            if (reached > depth)
                (depth, divisor, best) = (reached, candidate, [.. terms]);
        }
        return divisor == 0 ? null : Derive(sum.Degree, best, divisor);
    }

    /// <summary>
    /// The violation as a share of r, which is what one step of a fractional variable is worth. It may be negative.
    /// </summary>
    private double Depth(long degree, long divisor)
    {
        context.Spend(20 + (10L * terms.Count));
        long side = degree;
        foreach (Term term in terms)
            side -= term.Coefficient * root[term.View];
        (long whole, long remainder) = Split(side, divisor);
        double violation = (double)remainder * (whole + 1);
        foreach (Term term in terms)
            violation -= Rounded(term.Coefficient, divisor, remainder) * term.Value;
        return remainder == 0 ? -1e-9 : violation / Math.Sqrt((double)remainder * divisor);
    }

    private IntegerRow? Derive(long degree, Term[] measured, long divisor)
    {
        (long whole, long remainder) = Split(degree - measured.Sum(term => term.Coefficient * root[term.View]), divisor);
        (int View, long Coefficient)[] rounded = [.. measured.Select(term =>
            (term.View, Rounded(term.Coefficient, divisor, remainder))).Where(term => term.Item2 != 0)];
        var cut = new IntegerRow(
            [.. rounded.Select(term => term.View ^ (term.Coefficient < 0 ? 1 : 0))],
                [.. rounded.Select(term => Math.Abs(term.Coefficient))],
            checked((remainder * (whole + 1)) + rounded.Sum(term => term.Coefficient * root[term.View])), 0);
        if (cut.Reach(solver.Variables) > IntegerRow.Room)
            return null;
        cut.Id = solver.Proof?.MixedRounding(
            solver.Propagator.Sum.Commit(), cut, divisor, remainder,
            [.. measured.Select(term => (new AtLeast(term.View, root[term.View]), Split(term.Coefficient, divisor).Remainder))])
                ?? 0;
        return cut;
    }

    private static (long Whole, long Remainder) Split(long value, long divisor)
    {
        long whole = ExactMath.DivideDown<Narrow>(value, divisor).Value;
        return (whole, value - (whole * divisor));
    }

    private static long Rounded(long coefficient, long divisor, long remainder)
    {
        (long whole, long rest) = Split(coefficient, divisor);
        return (remainder * whole) + Math.Min(rest, remainder);
    }

    /// <summary>Coefficient × view, where the view stands this far above its lower bound.</summary>
    private readonly record struct Term(int View, long Coefficient, double Value, long Range)
    {
        public Term Flipped => new(View ^ 1, -Coefficient, Range - Value, Range);
    }
}
