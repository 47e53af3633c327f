using BinaryIlp.BranchAndBound.Exact;

namespace BinaryIlp.BranchAndBound.Cuts;

/// <summary>
/// Lifted covers and their kin, by rounding a knapsack row. With the divisor δ the largest coefficient of the literals near 0,
/// the result is their cover inequality, with each literal near 1 lifted by at least ⌊coefficient / δ⌋. Fractional variables
/// are then cancelled one by one with other tight rows, which brings in implied bounds and choices of at most one.
/// </summary>
internal sealed class RoundingCuts<T>(CutPool<T> pool, TightRows<T> tight)
    where T : struct, IExact<T>
{
    private const int MostDivisors = 8, MostAdded = 5;
    private const double Whole = 0.01, Tight = 0.1;

    private readonly RoundedSum<T> sum = new(pool, tight);
    private readonly List<double> divisors = [];

    // For each column, the tight rows in which its coefficient is ±1.
    private readonly List<(TightRow<T> Row, double Sign)>?[] cancellers = new List<(TightRow<T>, double)>?[tight.Values.Count];

    public void Separate(long deadline)
    {
        List<TightRow<T>> knapsacks = tight.Rows.FindAll(row => !row.Row.IsCardinality);
        foreach (TightRow<T> row in knapsacks)
        {
            for (int sign = 1; sign >= (row.Opposite is null ? 1 : -1) && pool.Context.Used < deadline; sign -= 2)
            {
                sum.Clear();
                sum.Add(row, sign);
                Round(row.Row);
            }
        }
        if (knapsacks.Count == 0)
            return;
        foreach (TightRow<T> row in tight.Rows)
        {
            for (int k = 0; k < row.Columns.Length && row.Surplus < Tight; k++)
            {
                if (Math.Abs(row.Coefficients[k]) == 1)
                    (cancellers[row.Columns[k]] ??= []).Add((row, row.Coefficients[k]));
            }
            pool.Context.Spend(5L * row.Columns.Length);
        }
        foreach (TightRow<T> row in knapsacks)
        {
            sum.Clear();
            sum.Add(row, 1);
            for (int added = 0; added < MostAdded && pool.Context.Used < deadline && CancelOne(); added++)
                Round(row.Row);
        }
    }

    private void Round(Row<T> knapsack)
    {
        divisors.Clear();
        foreach (int column in sum.Columns)
        {
            if (tight.Distance(column) > Whole && divisors.Count < MostDivisors)
                AddDivisor(Math.Abs(sum.Coefficient(column)));
        }
        AddDivisor((double)knapsack.Largest + 1);

        // The largest coefficients at 0 are what a cover's divisor must reach.
        for (int k = 0, most = divisors.Count + 3; k < knapsack.Length && divisors.Count < most; k++)
        {
            if (pool.Value(knapsack.Literals[k]) <= Whole)
                AddDivisor((double)knapsack.Coefficients[k]);
        }
        sum.Round(divisors);
    }

    private void AddDivisor(double divisor)
    {
        if (divisor > 1 && !divisors.Contains(divisor))
            divisors.Add(divisor);
    }

    /// <summary>Adds the row that takes most weight off the fractional columns. Returns false if there is none.</summary>
    private bool CancelOne()
    {
        (TightRow<T>? best, double bestMultiplier, double bestGain) = (null, 0, 0);
        foreach (int column in sum.Columns)
        {
            foreach ((TightRow<T> row, double sign) in sum.Coefficient(column) == 0 ? [] : cancellers[column] ?? [])
            {
                double multiplier = -sum.Coefficient(column) * sign, gain = -Math.Abs(multiplier) * row.Surplus;
                for (int k = 0; k < row.Columns.Length; k++)
                {
                    double old = sum.Coefficient(row.Columns[k]);
                    gain += tight.Distance(row.Columns[k]) * (Math.Abs(old) - Math.Abs(old + (multiplier * row.Coefficients[k])));
                }
                gain += Whole * Math.Abs(multiplier);
                pool.Context.Spend(5 + (4L * row.Columns.Length));
                if (gain > bestGain && !sum.Holds(row))
                    (best, bestMultiplier, bestGain) = (row, multiplier, gain);
            }
        }
        if (best is not null)
            sum.Add(best, bestMultiplier);
        return best is not null;
    }
}
