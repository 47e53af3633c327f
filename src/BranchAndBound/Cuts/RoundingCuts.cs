namespace BinaryIlp.BranchAndBound;

/// <summary>
/// Lifted covers and their kin, by mixed-integer rounding of one row. The literals near 1 are weakened to multiples of a
/// divisor δ, so that they pass through the rounding unharmed; the others are rounded. With δ the largest coefficient
/// among the others, that is a cover inequality in which a weakened literal is lifted by ⌊coefficient / δ⌋.
/// </summary>
internal sealed class RoundingCuts<T>(CutPool<T> pool)
    where T : struct, IExact<T>
{
    private const int MostDivisors = 8, MostFlips = 12;
    private const double Whole = 0.01;

    // The row's terms that the point does not put at 0.
    private readonly List<(int Index, double Coefficient, double Value, bool Weakened)> terms = [];
    private readonly List<T> divisors = [];

    public void Separate(List<Row<T>> rows, long deadline)
    {
        foreach (Row<T> row in rows)
        {
            if (!row.IsCardinality && pool.Worker.Used < deadline && (double)row.Total < 1e15 && pool.Surplus(row) < (double)row.Largest)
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

        (double depth, T divisor, double threshold) = (0, 1, 0);
        foreach (double from in (ReadOnlySpan<double>)[0.5, 1 - Whole])
        {
            WeakenFrom(from);
            foreach (T candidate in divisors)
                Try(candidate, from);
        }
        if (divisor == 1)
            (divisor, threshold) = (divisors[0], 0.5);
        WeakenFrom(threshold);
        for (T half = divisor / 2, last = divisor / 16; half > last && half > 1; half /= 2)
            Try(half, threshold);
        for (int k = 0, flips = 0; k < terms.Count && flips < MostFlips; k++)
        {
            if (terms[k].Value is <= Whole or >= 1 - Whole)
                continue;
            flips++;
            terms[k] = terms[k] with { Weakened = !terms[k].Weakened };
            if (!Try(divisor, threshold))
                terms[k] = terms[k] with { Weakened = !terms[k].Weakened };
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

    private void WeakenFrom(double threshold)
    {
        for (int k = 0; k < terms.Count; k++)
            terms[k] = terms[k] with { Weakened = terms[k].Value >= threshold };
    }

    private double Depth(double degree, double divisor)
    {
        pool.Worker.Spend(10 + (8L * terms.Count));
        foreach ((_, double coefficient, _, bool weakened) in terms)
            degree -= weakened ? coefficient - (Math.Floor(coefficient / divisor) * divisor) : 0;
        double quotient = Math.Ceiling(degree / divisor), remainder = degree - ((quotient - 1) * divisor);
        if (degree <= 0 || remainder == divisor)
            return 0;
        double violation = remainder * quotient, squares = 0;
        foreach ((_, double coefficient, double value, bool weakened) in terms)
        {
            double whole = Math.Floor(coefficient / divisor);
            double rounded = (remainder * whole) + (weakened ? 0 : Math.Min(coefficient - (whole * divisor), remainder));
            rounded = Math.Min(rounded, remainder * quotient);
            violation -= rounded * value;
            squares += value < 1 - Whole ? rounded * rounded : 0;
        }
        return violation / Math.Max(Math.Sqrt(squares), remainder);
    }

    private void Derive(Row<T> row, T divisor)
    {
        pool.Builder.Start(row);
        foreach ((int index, _, _, bool weakened) in terms)
        {
            if (weakened && row.Coefficients[index] % divisor is var excess && excess != 0)
                pool.Builder.Weaken(row.Literals[index], excess);
        }
        if (pool.Builder.Degree > 0)
            pool.Builder.RoundMixed(divisor);
        pool.OfferBuilt();
    }
}
