using BinaryIlp.BranchAndBound.Exact;

namespace BinaryIlp.BranchAndBound.Cuts;

/// <summary>
/// Lifted covers and their kin, by mixed-integer rounding of one row. Each literal is measured from the bound that
/// it is near, where rounding costs nothing. With the divisor δ the largest coefficient of the literals near 0, the result
/// is their cover inequality, with each literal near 1 lifted by at least ⌊coefficient / δ⌋.
/// </summary>
internal sealed class RoundingCuts<T>(CutPool<T> pool)
    where T : struct, IExact<T>
{
    private const int MostDivisors = 8, MostFlips = 12;
    private const double Whole = 0.01;

    // The row's terms that the point does not put at 0.
    private readonly List<(int Index, double Coefficient, double Value, bool FromAbove)> terms = [];
    private readonly List<T> divisors = [];

    public void Separate(List<Row<T>> rows, long deadline)
    {
        foreach (Row<T> row in rows)
        {
            if (!row.IsCardinality && pool.Context.Used < deadline && (double)row.Total < 1e15 && pool.Surplus(row) < (double)row.Largest)
                Separate(row);
        }
    }

    public void Separate(Row<T> row)
    {
        terms.Clear();
        divisors.Clear();
        for (int k = 0; k < row.Length; k++)
        {
            double value = pool.Value(row.Literals[k]);
            if (value > 1e-4)
                terms.Add((k, (double)row.Coefficients[k], value, false));
            if (value is > Whole and < 1 - Whole && divisors.Count < MostDivisors && !divisors.Contains(row.Coefficients[k]))
                divisors.Add(row.Coefficients[k]);
        }
        if (divisors.Count == 0)
            return;
        divisors.Add(row.Largest + 1);

        // The largest coefficients at 0 are what a cover's divisor must reach.
        for (int k = 0, added = 0; k < row.Length && added < 3; k++)
        {
            if (pool.Value(row.Literals[k]) <= Whole && !divisors.Contains(row.Coefficients[k]))
            {
                divisors.Add(row.Coefficients[k]);
                added++;
            }
        }

        (double depth, T divisor, double threshold) = (0, 1, 0);
        foreach (double from in (ReadOnlySpan<double>)[0.5, 1 - Whole, Whole])
        {
            MeasureFromAbove(from);
            foreach (T candidate in divisors)
                Try(candidate, from);
        }
        if (divisor == 1)
            (divisor, threshold) = (divisors[0], 0.5);
        MeasureFromAbove(threshold);
        for (T half = divisor / 2, last = divisor / 16; half > last && half > 1; half /= 2)
            Try(half, threshold);
        for (int k = 0, flips = 0; k < terms.Count && flips < MostFlips; k++)
        {
            if (terms[k].Value is <= Whole or >= 1 - Whole)
                continue;
            flips++;
            terms[k] = terms[k] with { FromAbove = !terms[k].FromAbove };
            if (!Try(divisor, threshold))
                terms[k] = terms[k] with { FromAbove = !terms[k].FromAbove };
        }
        if (depth >= CutPool<T>.LeastDepth)
            Derive(row, divisor);

        bool Try(T candidate, double from)
        {
            double reached = Depth((double)row.Degree, (double)candidate);
            bool deeper = reached > depth;
            if (deeper)
                (depth, divisor, threshold) = (reached, candidate, from);
            return deeper;
        }
    }

    private void MeasureFromAbove(double threshold)
    {
        for (int k = 0; k < terms.Count; k++)
            terms[k] = terms[k] with { FromAbove = terms[k].Value >= threshold };
    }

    private double Depth(double degree, double divisor)
    {
        pool.Context.Spend(10 + (8L * terms.Count));
        foreach ((_, double coefficient, _, bool fromAbove) in terms)
            degree -= fromAbove ? coefficient : 0;
        double whole = Math.Floor(degree / divisor), remainder = degree - (whole * divisor);
        double violation = remainder * (whole + 1), squares = 0;
        foreach ((_, double coefficient, double value, bool fromAbove) in terms)
        {
            double old = fromAbove ? -coefficient : coefficient, quotient = Math.Floor(old / divisor);
            double rounded = (remainder * quotient) + Math.Min(old - (quotient * divisor), remainder);
            violation -= rounded * (fromAbove ? 1 - value : value);
            squares += value < 1 - Whole ? rounded * rounded : 0;
        }
        return remainder == 0 ? 0 : violation / Math.Max(Math.Sqrt(squares), remainder);
    }

    private void Derive(Row<T> row, T divisor)
    {
        HashSet<int> fromAbove = [];
        foreach ((int index, _, _, bool isFromAbove) in terms)
        {
            if (isFromAbove)
                fromAbove.Add(row.Literals[index]);
        }
        if (pool.Builder.Start(row).RoundMixed(divisor, fromAbove))
            pool.OfferBuilt();
    }
}
