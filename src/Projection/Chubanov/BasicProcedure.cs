namespace BinaryIlp.Projection.Chubanov;

internal enum Finding
{
    /// <summary>The steps ran out.</summary>
    Nothing,

    /// <summary>A point strictly inside the box and the inequalities.</summary>
    PositivePoint,

    /// <summary>Some x or s is zero in every fractional solution.</summary>
    Zero,

    /// <summary>Some x or s is below one in every fractional solution, hence zero in every 0/1 solution.</summary>
    BelowOne,

    /// <summary>y is below one: there is no solution.</summary>
    Refutation,
}

/// <summary>
/// Chubanov's own step, for a node on which reflection has stalled. It keeps a dual vector u ≥ 0 with Σu = 1, and its
/// projection z = P·u. If z is positive, it is a point of the cone. Otherwise take Roos's index set K = {k: z_k ≤ 0} and move u
/// towards the mean of those unit vectors, as far as makes z shortest; that raises 1/‖z‖² by at least |K|. Every solution X has
/// u·X = z·X, so a short z bounds the coordinates on which u is large: a column is fixed, a slack is rescaled, or y is refuted.
/// </summary>
internal sealed class BasicProcedure(HomogeneousSystem system, Action<long> spend)
{
    private const int StepsPerReview = 4;

    /// <summary>A range must shrink to this share to be worth a factorisation.</summary>
    private const double WorthRescaling = 0.5;

    /// <summary>The part of an inherited dual vector that is spread evenly, which keeps points away from the boundary.</summary>
    private const double EvenShare = 0.2;

    private readonly double[] dual = new double[system.Y + 1], z = new double[system.Y + 1];
    private readonly double[] target = new double[system.Y + 1], targetZ = new double[system.Y + 1];
    private readonly double[] multipliers = new double[system.RowCount], targetMultipliers = new double[system.RowCount];

    public HomogeneousSystem System => system;

    /// <summary>The sum of rows behind the last finding.</summary>
    public RowCombination Combination { get; } = new(system, spend);

    /// <summary>z, which has meaning on the live coordinates.</summary>
    public ReadOnlySpan<double> Projection => z;

    /// <summary>Takes a node over, from these multipliers for the program's rows and 1 for the cutoff.</summary>
    public void Start(ReadOnlySpan<sbyte> box, double cutoff, ReadOnlySpan<double> inherited)
    {
        system.MoveTo(box, cutoff);
        for (int i = 0; i < multipliers.Length; i++)
            multipliers[i] = (i < inherited.Length ? inherited[i] : 1) / system.RowScale[i];
        Combination.Combine(multipliers);
        for (int j = 0; j < box.Length; j++)
            (dual[j], dual[system.S(j)]) = (Math.Max(-Combination.Coefficients[j], 0), Math.Max(Combination.Coefficients[j], 0));
        for (int i = 0; i < multipliers.Length; i++)
            dual[system.T(i)] = Combination.Multipliers[i] * system.Range[i];
        dual[system.Y] = 0;
        Rescale();
    }

    /// <summary>Takes at most about this many steps, and rescales on the way.</summary>
    public Finding Run(int steps)
    {
        for (int done = 0; done < steps; done += StepsPerReview)
        {
            bool positive = false;
            for (int step = 0; step < StepsPerReview && !positive; step++)
                positive = Step() == 0;

            // Even beside a positive point, which only shows that fractional solutions exist, a column may be below one.
            Combination.Combine(multipliers);
            if (!Combination.Decides)
                Combination.TightenOverCliques();
            if (Combination.Slack < 0)
                return Finding.Refutation;
            if (Combination.Decides)
                return Combination.Slack <= 2 * Combination.Margin ? Finding.Zero : Finding.BelowOne;
            if (positive)
                return Finding.PositivePoint;
            RescaleSlacks();
        }
        return Finding.Nothing;
    }

    /// <summary>One step. Returns the size of the index set, which is 0 if z is positive beyond the projector's noise.</summary>
    public int Step()
    {
        ReadOnlySpan<int> live = system.Live;
        double squaredDual = 0;
        foreach (int k in live)
            squaredDual += dual[k] * dual[k];
        double noise = HomogeneousSystem.Noise * Math.Sqrt(squaredDual);
        int count = 0;
        foreach (int k in live)
            (target[k], count) = z[k] > noise ? (0, count) : (1, count + 1);
        if (count == 0)
            return 0;

        system.Project(target, targetZ, targetMultipliers);
        double mean = 1.0 / count, along = 0, squaredDistance = 0;
        foreach (int k in live)
        {
            double difference = z[k] - (mean * targetZ[k]);
            along += z[k] * difference;
            squaredDistance += difference * difference;
        }
        double share = along > 0 ? Math.Min(along / squaredDistance, 1) : 0, kept = 1 - share, added = share * mean;
        foreach (int k in live)
            (dual[k], z[k]) = ((kept * dual[k]) + (added * target[k]), (kept * z[k]) + (added * targetZ[k]));
        for (int i = 0; i < multipliers.Length; i++)
            multipliers[i] = (kept * multipliers[i]) + (added * targetMultipliers[i]);
        spend(40 + (6L * live.Length) + multipliers.Length);
        return count;
    }

    /// <summary>x / y, after a positive point was found.</summary>
    public void ReadPoint(Span<double> point)
    {
        for (int j = 0; j < point.Length; j++)
            point[j] = system.Box[j] >= 0 ? system.Box[j] : z[j] / z[system.Y];
    }

    /// <summary>Carries the dual vector over to the metric of the present ranges.</summary>
    private void Rescale()
    {
        double total = 0, even = 1.0 / system.Live.Length;
        foreach (int k in system.Live)
            total += dual[k];
        foreach (int k in system.Live)
            dual[k] = total is > 1e-100 and < 1e100 ? ((1 - EvenShare) * dual[k] / total) + (EvenShare * even) : even;
        system.Rescale();
        system.Project(dual, z, multipliers);
    }

    /// <summary>Shrinks the ranges that the combination bounds, if one of them shrinks enough.</summary>
    private void RescaleSlacks()
    {
        if (!Enumerable.Range(0, system.RowCount).Any(i => ShownRange(i) <= WorthRescaling * system.Range[i]))
            return;
        double[] witness = [.. Combination.Multipliers];
        for (int i = 0; i < system.RowCount; i++)
        {
            if (ShownRange(i) / system.Range[i] is < 1 and var share)
                (dual[system.T(i)], system.Range[i], system.Witness[i]) = (share * dual[system.T(i)], ShownRange(i), witness);
        }
        Rescale();
    }

    private double ShownRange(int row) => Combination.Multipliers[row] * system.Range[row] > Combination.Slack
        ? system.RangeFor(row, Combination.Slack / Combination.Multipliers[row])
        : double.MaxValue;
}
