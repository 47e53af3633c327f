using System.Runtime.CompilerServices;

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

/// <summary>What a child inherits. It holds for any smaller box and lower cutoff.</summary>
internal sealed record ChubanovStart(double[] Dual, double[] Scale, double[] Range, double[]?[] Witness, sbyte[] Box);

/// <summary>
/// Chubanov's basic procedure. It keeps a dual vector u ≥ 0 with Σu = 1, and its projection z = P·u. If z is positive, it
/// is a point of the cone. Otherwise take Roos's index set K = {k: z_k ≤ 0} and move u towards the mean of those unit
/// vectors, as far as makes z shortest; that raises 1/‖z‖² by at least |K|. Every solution X has u·X = z·X, so a short z
/// bounds the coordinates on which u is large: a column is fixed, a slack is rescaled, or y is refuted.
/// </summary>
internal sealed class BasicProcedure
{
    private const int StepsPerReview = 4, ReviewsUntilStall = 10;

    /// <summary>A range must shrink to this share to be worth a factorisation.</summary>
    private const double WorthRescaling = 0.5;

    /// <summary>The part of an inherited dual vector that is spread evenly, which keeps points away from the boundary.</summary>
    private const double EvenShare = 0.2;

    private const double StrongestShrink = 0.1, SmallestScale = 0.02;

    private readonly Action<long> spend;
    private readonly double[] dual, z, multipliers, target, targetZ, targetMultipliers, rangeOfDual;
    private readonly sbyte[] boxOfDual;
    private bool isStale = true;
    private int reviews;

    public BasicProcedure(HomogeneousSystem system, NullSpaceProjector projector, Action<long> spend)
    {
        (System, Projector, this.spend, Combination) = (system, projector, spend, new(system, spend));
        int size = system.Dimension, m = system.RowCount;
        (dual, z, target, targetZ) = (new double[size], new double[size], new double[size], new double[size]);
        (multipliers, targetMultipliers, rangeOfDual) = (new double[m], new double[m], [.. system.Range]);
        boxOfDual = [.. system.Box];
    }

    public HomogeneousSystem System { get; }

    public NullSpaceProjector Projector { get; }

    /// <summary>The sum of rows behind the last finding.</summary>
    public RowCombination Combination { get; }

    /// <summary>z, which has meaning on the live coordinates.</summary>
    public ReadOnlySpan<double> Projection => z;

    public void SetBox(int column, int value) => (System.Box[column], isStale) = ((sbyte)value, true);

    public void SetCutoff(double cutoff)
    {
        double before = System.RightSide[System.CutoffRow];
        System.SetCutoff(cutoff);
        isStale |= System.RightSide[System.CutoffRow] != before;
        if (System.RightSide[System.CutoffRow] < before)
            System.ForgetRanges();
    }

    public ChubanovStart Save() => new([.. dual], [.. System.Scale], [.. rangeOfDual], [.. System.Witness], [.. boxOfDual]);

    public void Start(ChubanovStart start)
    {
        start.Dual.CopyTo(dual, 0);
        start.Scale.CopyTo(System.Scale, 0);
        start.Range.CopyTo(rangeOfDual, 0);
        start.Range.CopyTo(System.Range, 0);
        start.Witness.CopyTo(System.Witness, 0);
        start.Box.CopyTo(boxOfDual, 0);
        isStale = true;
    }

    /// <summary>A child trusts its parent's guesses at the columns' scales only by half.</summary>
    public void FadeScales()
    {
        foreach (ref double scale in System.Scale.AsSpan())
            scale = Math.Sqrt(scale);
        isStale = true;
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
            if (++reviews == ReviewsUntilStall)
                RescaleColumns();
        }
        return Finding.Nothing;
    }

    /// <summary>One step. Returns the size of the index set, which is 0 if z is positive beyond the projector's noise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Step()
    {
        Refresh();
        ReadOnlySpan<int> live = System.Live;
        double squaredDual = 0;
        foreach (int k in live)
            squaredDual += dual[k] * dual[k];
        double noise = NullSpaceProjector.Noise * Math.Sqrt(squaredDual);
        int count = 0;
        foreach (int k in live)
        {
            int member = z[k] > noise ? 0 : 1;
            target[k] = member;
            count += member;
        }
        if (count == 0)
            return 0;

        Projector.Project(target, targetZ, targetMultipliers);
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

    /// <summary>x / y, brought into the box where z is not positive.</summary>
    public void ReadPoint(Span<double> point)
    {
        for (int j = 0; j < System.ColumnCount; j++)
        {
            int s = System.S(j);
            double x = Math.Max(z[j], 0) * System.Scale[j], sum = x + (Math.Max(z[s], 0) * System.Scale[s]);
            point[j] = System.Box[j] >= 0 ? System.Box[j] : sum > 0 ? x / sum : 0.5;
        }
    }

    /// <summary>Refactors if the cone has changed, and carries the dual vector over to the new one.</summary>
    public void Refresh()
    {
        if (!isStale)
            return;
        sbyte[] box = System.Box;
        for (int j = 0; j < box.Length; j++)
        {
            if (boxOfDual[j] >= 0 && boxOfDual[j] != box[j])
            {
                System.ForgetRanges();
                break;
            }
        }
        System.Update();
        for (int j = 0; j < box.Length; j++)
        {
            if (box[j] < 0)
                continue;

            // Of a fixed column's x and s, one is zero and the other is y.
            int kept = box[j] == 1 ? j : System.S(j);
            dual[System.Y] += dual[kept] / System.Scale[kept];
            dual[j] = dual[System.S(j)] = 0;
        }
        for (int i = 0; i < System.RowCount; i++)
            dual[System.T(i)] *= System.IsActive[i] && !System.IsEquality[i] ? System.Range[i] / rangeOfDual[i] : 0;
        box.CopyTo(boxOfDual, 0);
        System.Range.CopyTo(rangeOfDual, 0);

        double total = 0;
        foreach (int k in System.Live)
            total += dual[k];
        bool usable = total is > 1e-100 and < 1e100;
        foreach (int k in System.Live)
            dual[k] = usable ? ((1 - EvenShare) * dual[k] / total) + (EvenShare / System.Live.Length) : 1.0 / System.Live.Length;
        spend((3L * System.Rows.Entries) + (8L * System.Dimension));
        Projector.Refactor();
        Projector.Project(dual, z, multipliers);
        (isStale, reviews) = (false, 0);
    }

    /// <summary>
    /// After a stall, the columns that the combination pushes hardest are measured in smaller units, which widens the cone
    /// where it is thin. A scale is a guess and no bound: it changes the path, never the meaning of a finding.
    /// </summary>
    private void RescaleColumns()
    {
        double[] scale = System.Scale;
        for (int j = 0; j < System.ColumnCount; j++)
        {
            double g = Combination.Coefficient(j);
            if (System.Box[j] >= 0 || g == 0)
                continue;
            (int pushed, int other) = g < 0 ? (j, System.S(j)) : (System.S(j), j);
            double share = Math.Min(1, StrongestShrink * Combination.Largest / Math.Abs(g));
            double shrunk = Math.Max(SmallestScale, scale[pushed] * share);
            double larger = Math.Max(shrunk, scale[other]);
            SetScale(pushed, shrunk / larger);
            SetScale(other, scale[other] / larger);
        }
    }

    private void SetScale(int coordinate, double scale)
    {
        double ratio = scale / System.Scale[coordinate];
        (System.Scale[coordinate], isStale) = (scale, true);
        dual[coordinate] *= ratio;
        z[coordinate] /= ratio;
    }

    /// <summary>Shrinks the ranges that the combination bounds, if one of them shrinks enough.</summary>
    private void RescaleSlacks()
    {
        bool worthwhile = false;
        for (int i = 0; i < System.RowCount && !worthwhile; i++)
            worthwhile = ShownRange(i) <= WorthRescaling * System.Range[i];
        if (!worthwhile)
            return;
        double[] witness = [.. Combination.Multipliers];
        for (int i = 0; i < System.RowCount; i++)
        {
            if (ShownRange(i) is var range && range < System.Range[i])
                (System.Range[i], System.Witness[i]) = (range, witness);
        }
        isStale = true;
    }

    private double ShownRange(int row) => Combination.Multipliers[row] * System.Range[row] > Combination.Slack
        ? System.RangeFor(row, Combination.Slack / Combination.Multipliers[row])
        : double.MaxValue;
}
