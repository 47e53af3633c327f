using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Proof;
using BinaryIlp.BranchAndBound.Reasoning;
using BinaryIlp.BranchAndBound.Work;

namespace BinaryIlp.BranchAndBound.Relaxations;

/// <summary>
/// Where floats propose and integers decide. Multipliers are rounded to integers, and the rows and S times the cutoff are
/// added up exactly into one surrogate row. Whatever the multipliers were, every solution under the cutoff satisfies it.
/// So a negative slack refutes the node, a coefficient above the slack fixes its literal, and no solution in the node
/// costs less than cutoff − slack / S.
/// </summary>
internal sealed class Surrogate<T>(RelaxedRows<T> rows, ThreadContext context, ProofWriter? proof)
    where T : struct, IExact<T>
{
    private const long Precision = 1 << 24;
    private const double LargestMultiplier = 1e30, Negligible = 1e-5;

    private readonly double[] magnitudes = new double[rows.Rows.Count];
    private Row<T> cutoff = null!;

    public RowBuilder<T> Builder { get; } = new(rows.Program.ColumnCount, context, proof);

    /// <summary>S, or 0 if the cutoff takes no part.</summary>
    public T Scale { get; private set; }

    public T Slack { get; private set; }

    /// <summary>The free literals that the row forces.</summary>
    public List<int> Fixings { get; } = [];

    public T Bound => Scale == 0 ? 0 : cutoff.Total - cutoff.Degree - ExactMath.DivideDown(Slack, Scale);

    /// <summary>Adds up the rows. A multiplier that is not a sane number counts as 0. A ray leaves the cutoff out.</summary>
    public void Combine(ReadOnlySpan<double> multipliers, bool isRay, Row<T> cutoffRow)
    {
        cutoff = cutoffRow;
        (bool[] isEquality, int[] start) = (rows.Program.IsEquality, rows.Program.Rows.Starts);
        double size = 0, largest = 0;
        for (int i = 0; i < magnitudes.Length; i++)
        {
            double magnitude = isEquality[i] ? Math.Abs(multipliers[i]) : multipliers[i];
            magnitudes[i] = magnitude = magnitude is > 1 / LargestMultiplier and < LargestMultiplier ? magnitude : 0;
            size += magnitude * (start[i + 1] - start[i] + 1);
            largest = magnitude > largest ? magnitude : largest;
        }

        // A ray's length means nothing.
        double stretch = isRay && largest > 0 ? 1 / largest : 1;
        size = (size * stretch) + (isRay ? 1 : 1 + (2 * rows.ToFloat(cutoff.Total)));
        T wanted = ExactMath.Max(ExactMath.Max<T>(rows.LargestCoefficient, 1), rows.CostUnit);
        T unit = (double)wanted * Precision * size <= T.Room ? wanted * Precision : T.From(new(T.Room / size));
        Scale = isRay ? 0 : unit / rows.CostUnit;
        unit = isRay ? unit : Scale * rows.CostUnit;

        Builder.Clear();
        double negligible = Negligible * Math.Min(largest, isRay ? largest : 1);
        for (int i = 0; i < magnitudes.Length; i++)
        {
            if (magnitudes[i] <= negligible)
                continue;
            Row<T> row = multipliers[i] > 0 ? rows.Rows[i] : rows.Opposites[i]!;
            if (row.Length > 0 && T.Scale(unit, magnitudes[i] * stretch, row.Largest) is var multiplier && multiplier > 0)
                Builder.Add(row, multiplier);
        }
        context.Spend(6L * magnitudes.Length);
    }

    /// <summary>Adds the cutoff, and propagates the sum once. Returns false if the domain violates it.</summary>
    public bool Apply(Domain<T> domain)
    {
        if (Scale > 0)
            Builder.Add(cutoff, Scale);
        return Propagate(domain);
    }

    /// <summary>Propagates the same sum once more, in any domain.</summary>
    public bool Propagate(Domain<T> domain)
    {
        T slack = -Builder.Degree, largest = 0;
        foreach (int variable in Builder.Variables)
        {
            if (domain.IsFree(variable))
                largest = ExactMath.Max(largest, Builder.Magnitude(variable));
            if (!domain.IsFalse(Builder.Literal(variable)))
                slack += Builder.Magnitude(variable);
        }
        Slack = slack;
        Fixings.Clear();
        foreach (int variable in slack >= 0 && largest > slack ? Builder.Variables : [])
        {
            if (domain.IsFree(variable) && Builder.Magnitude(variable) > slack)
                Fixings.Add(Builder.Literal(variable));
        }
        context.Spend(5L * Builder.Variables.Length);
        return slack >= 0;
    }
}
