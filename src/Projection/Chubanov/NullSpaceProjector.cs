using System.Runtime.CompilerServices;
using BinaryIlp.Projection.Factors;

namespace BinaryIlp.Projection.Chubanov;

/// <summary>
/// The orthogonal projection P onto the equations of a <see cref="HomogeneousSystem"/>. With c the centre, writing
/// x = c·y + d and s = y − x removes the block x + s = y, and leaves A·d − R·t = h·y with h the rows' shortfall. If α and β
/// are the inverse scales of x and s, the point nearest q has
/// <code>
/// [α² + β², Aᵀ; A, −R²]·(d, −λ) = (α·q_x − β·q_s, R·q_t + h·y)    t = q_t − R·λ
/// (1 + Σ α²·c)·y = q_y + Σ (c·α·q_x + (1 − c)·β·q_s) − h·λ
/// </code>
/// The solution is linear in y, so the dense column h costs one more solve per factorisation and stays out of the factor.
/// Fixings and rescalings change only the diagonal. A little weight on every row makes dependent rows harmless.
/// </summary>
internal sealed class NullSpaceProjector
{
    /// <summary>The error of a projection, as a share of the vector's length, is well under this on sound rows.</summary>
    public const double Noise = 1e-7;

    private const double Regularisation = 1e-9;

    /// <summary>A diagonal entry this large takes its column or row out of the system.</summary>
    private const double Absent = 1e30;

    private readonly HomogeneousSystem system;
    private readonly QuasiDefiniteFactor factor;
    private readonly Action<long> spend;
    private readonly double[] solved, perUnitOfY, permuted, inverseScale;
    private double weightOfY;

    private NullSpaceProjector(HomogeneousSystem system, FactorPattern pattern, Action<long> spend)
    {
        (this.system, this.spend, factor) = (system, spend, new(pattern));
        inverseScale = new double[2 * system.ColumnCount];
        (solved, perUnitOfY, permuted) = (new double[pattern.Size], new double[pattern.Size], new double[pattern.Size]);
    }

    public long Projections { get; private set; }

    public long Factorisations { get; private set; }

    /// <summary>The symbolic analysis, done once. Returns null if the factor would pass <paramref name="entryLimit"/>.</summary>
    public static NullSpaceProjector? Analyse(HomogeneousSystem system, long entryLimit, Action<long> spend) =>
        FactorPattern.Analyse(system.Rows, system.Rows.Transpose(), entryLimit, spend) is { } pattern
            ? new(system, pattern, spend)
            : null;

    /// <summary>Factors in place for the system's present box and ranges.</summary>
    public void Refactor()
    {
        int n = system.ColumnCount;
        Span<double> diagonal = solved;
        weightOfY = 1;
        for (int k = 0; k < 2 * n; k++)
            inverseScale[k] = 1 / system.Scale[k];
        for (int j = 0; j < n; j++)
        {
            double ofX = inverseScale[j] * inverseScale[j], ofS = inverseScale[n + j] * inverseScale[n + j];
            (diagonal[j], perUnitOfY[j]) = (system.Box[j] < 0 ? ofX + ofS : Absent, 0);
            weightOfY += system.Box[j] < 0 ? ofX * system.Centre[j] : 0;
        }
        for (int i = 0; i < system.RowCount; i++)
        {
            diagonal[n + i] = system.IsActive[i] ? -Regularisation - (system.Range[i] * system.Range[i]) : -Absent;
            perUnitOfY[n + i] = system.Shortfall[i];
        }
        factor.Factor(diagonal, spend);
        Solve(perUnitOfY);
        weightOfY -= AlongShortfall(perUnitOfY);
        Factorisations++;
    }

    /// <summary>
    /// Writes P·q, and the multipliers λ of the rows that add up to q − P·q. Only live coordinates are read and written.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Project(ReadOnlySpan<double> q, Span<double> projection, Span<double> multipliers)
    {
        (sbyte[] box, double[] range, bool[] isActive) = (system.Box, system.Range, system.IsActive);
        double[] centre = system.Centre;
        int n = box.Length;
        double pull = q[system.Y];
        for (int j = 0; j < n; j++)
        {
            (double x, double s) = box[j] < 0 ? (q[j] * inverseScale[j], q[n + j] * inverseScale[n + j]) : (0, 0);
            solved[j] = x - s;
            pull += s + (centre[j] * (x - s));
        }
        for (int i = 0; i < range.Length; i++)
            solved[n + i] = isActive[i] && range[i] > 0 ? range[i] * q[n + n + i] : 0;
        Solve(solved);

        double y = projection[system.Y] = (pull + AlongShortfall(solved)) / weightOfY;
        for (int j = 0; j < n; j++)
        {
            double x = solved[j] + (y * (perUnitOfY[j] + centre[j]));
            if (box[j] < 0)
                (projection[j], projection[n + j]) = (x * inverseScale[j], (y - x) * inverseScale[n + j]);
        }
        for (int i = 0; i < range.Length; i++)
        {
            multipliers[i] = isActive[i] ? -solved[n + i] - (y * perUnitOfY[n + i]) : 0;
            if (isActive[i] && range[i] > 0)
                projection[n + n + i] = q[n + n + i] - (range[i] * multipliers[i]);
        }
        Projections++;
    }

    private double AlongShortfall(double[] vector)
    {
        double[] shortfall = system.Shortfall;
        double sum = 0;
        for (int i = 0, n = system.ColumnCount; i < shortfall.Length; i++)
            sum += shortfall[i] * vector[n + i];
        return sum;
    }

    /// <summary>
    /// Substitutes in the factor as it lies. A factor serves a few dozen solves here, too few to repay the layout of a
    /// <see cref="FactorSolver{TLanes, TScalar}"/>, and this way the absent columns and rows are skipped.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(double[] vector)
    {
        (int[] order, int[] start, int[] index) = (factor.Pattern.Order, factor.Head.Starts, factor.Head.Indices);
        (double[] value, double[] pivot, double[] u) = (factor.Head.Values, factor.Pivot, permuted);
        int head = factor.Pattern.TailStart;
        long work = 12L * u.Length;
        for (int k = 0; k < u.Length; k++)
            u[k] = vector[order[k]];
        for (int k = 0; k < u.Length; k++)
        {
            double own = u[k] = Math.Abs(pivot[k]) < Absent ? u[k] : 0;
            if (Math.Abs(pivot[k]) >= Absent)
                continue;
            ReadOnlySpan<double> row = TailRow(k - head);
            for (int j = 0; j < row.Length; j++)
                own -= row[j] * u[head + j];
            u[k] = own;
            for (int e = start[k]; e < start[k + 1]; e++)
                u[index[e]] -= value[e] * own;
            work += 2 * (row.Length + start[k + 1] - start[k]);
        }
        for (int k = 0; k < u.Length; k++)
            u[k] /= pivot[k];
        for (int k = u.Length - 1; k >= 0; k--)
        {
            double own = 0;
            if (Math.Abs(pivot[k]) < Absent)
            {
                own = u[k];
                for (int e = start[k]; e < start[k + 1]; e++)
                    own -= value[e] * u[index[e]];
                ReadOnlySpan<double> row = TailRow(k - head);
                for (int j = 0; j < row.Length; j++)
                    u[head + j] -= row[j] * own;
            }
            vector[order[k]] = u[k] = own;
        }
        spend(work);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<double> TailRow(int row) =>
        row > 0 ? factor.Tail.AsSpan(QuasiDefiniteFactor.TailRowStart(row), row) : [];
}
