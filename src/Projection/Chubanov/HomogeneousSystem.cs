using System.Runtime.InteropServices;
using BinaryIlp.Algebra;
using BinaryIlp.Projection.Factors;
using BinaryIlp.Projection.Reflection;

namespace BinaryIlp.Projection.Chubanov;

/// <summary>
/// A node's cone in Chubanov's coordinates. Each free column has a complement s, and each inequality a slack t of range R:
/// <code>A·x − R·t − b·y = 0    x + s − y = 0    x, s, t, y ≥ 0</code>
/// R bounds the row's surplus, so a 0/1 solution is a point with y = 1 and no coordinate above 1. The cutoff is the last
/// row. A vector lists x, s, t and y; fixed columns, and rows that the box cannot violate, have no live coordinate.
/// With x = y/2 + d, and h the rows' shortfall in the middle of the box, the point of these equations nearest q has
/// <code>
/// [2, Aᵀ; A, −R²]·(d, −λ) = (q_x − q_s, R·q_t + h·y)    t = q_t − R·λ    (1 + n/2)·y = q_y + Σ (q_x + q_s)/2 − h·λ
/// </code>
/// That is the reflection step's matrix in another metric, with the cutoff and y as borders that cost a solve each.
/// </summary>
internal sealed class HomogeneousSystem
{
    /// <summary>The error of a projection, as a share of the vector's length, is well under this on sound rows.</summary>
    public const double Noise = 1e-7;

    private const double SmallestRange = 1e-9, Regularisation = 1e-9, Rounding = 1e-12;

    /// <summary>A diagonal entry this large takes its column or row out of the system.</summary>
    private const double Absent = 1e30;

    private readonly ReflectionSystem shared;
    private readonly Action<long> spend;
    private readonly double[] grain, shortfall, solved, perUnitOfY, perUnitOfCutoff;
    private readonly double largestCost;
    private readonly List<int> live = [];
    private FactorSolver<Double1, double> projector = null!;
    private Double1[] scratch = [];
    private double weightOfY, weightOfCutoff;

    /// <summary>At 0/1 points each row's surplus is a multiple of its grain, the cutoff's last. 0 stands for unknown.</summary>
    public HomogeneousSystem(ReflectionSystem shared, double[] grain, Action<long> spend)
    {
        (this.shared, this.spend) = (shared, spend);
        (LinearProgram<double> program, SparseMatrix<double> given) = (shared.Program, shared.Rows);
        int n = program.ColumnCount, m = program.RowCount + 1;
        RowScale = [.. shared.RowScale, 1 / program.Costs.Select(Math.Abs).Append(1).Max()];
        largestCost = program.Costs.Sum(cost => Math.Max(cost, 0));
        Rows = new(
            n, [.. given.Starts, given.Entries + n], [.. given.Indices.AsSpan(0, given.Entries), .. Enumerable.Range(0, n)],
            [.. given.Values, .. program.Costs.Select(cost => -cost * RowScale[^1])]);
        (RightSide, IsEquality) = ([.. shared.RightSide, 0], [.. program.IsEquality, false]);
        this.grain = [.. grain.Zip(RowScale, (unit, scale) => unit * scale)];
        (Box, IsActive, Witness) = (new sbyte[n], new bool[m], new double[m][]);
        (Range, Needed, shortfall) = (new double[m], new double[m], new double[m]);
        (solved, perUnitOfY, perUnitOfCutoff) = (new double[n + m], new double[n + m], new double[n + m]);
    }

    public SparseMatrix<double> Rows { get; }

    /// <summary>What each of the program's rows, and the cutoff, was multiplied by.</summary>
    public double[] RowScale { get; }

    public double[] RightSide { get; }

    public bool[] IsEquality { get; }

    /// <summary>A column's fixed value, or −1 where it is free.</summary>
    public sbyte[] Box { get; }

    public bool[] IsActive { get; }

    /// <summary>How far each row is from its right side at the worst corner of the box.</summary>
    public double[] Needed { get; }

    public double[] Range { get; }

    /// <summary>For a row whose range is less than the box allows, the multipliers that showed it.</summary>
    public double[]?[] Witness { get; }

    public int RowCount => RightSide.Length;

    public int Y => T(RowCount);

    public ReadOnlySpan<int> Live => CollectionsMarshal.AsSpan(live);

    public long Projections { get; private set; }

    public long Factorisations { get; private set; }

    public int S(int column) => Box.Length + column;

    public int T(int row) => (2 * Box.Length) + row;

    /// <summary>Finds the ranges and the live coordinates of a node.</summary>
    public void MoveTo(ReadOnlySpan<sbyte> box, double cutoff)
    {
        box.CopyTo(Box);
        RightSide[^1] = -Math.Min(cutoff, largestCost) * RowScale[^1];
        live.Clear();
        live.AddRange(Enumerable.Range(0, 2 * Box.Length).Where(k => Box[k % Box.Length] < 0));
        for (int i = 0; i < RowCount; i++)
        {
            // Over the box, the surplus is within the radius of its middle.
            double middle = -RightSide[i], radius = 0;
            for (int k = Rows.Starts[i]; k < Rows.Starts[i + 1]; k++)
            {
                int fixedAt = Box[Rows.Indices[k]];
                middle += Rows.Values[k] * (fixedAt < 0 ? 0.5 : fixedAt);
                radius += fixedAt < 0 ? 0.5 * Math.Abs(Rows.Values[k]) : 0;
            }
            IsActive[i] = radius + (IsEquality[i] ? Math.Abs(middle) : -middle) > Rounding * (1 + Math.Abs(RightSide[i]));
            (shortfall[i], Needed[i]) = (IsActive[i] ? -middle : 0, radius - middle);
            (Range[i], Witness[i]) = (IsEquality[i] ? 0 : RangeFor(i, middle + radius), null);
            if (IsActive[i] && !IsEquality[i])
                live.Add(T(i));
        }
        live.Add(Y);
        spend((3L * Rows.Entries) + (4L * Y));
    }

    /// <summary>The range for a surplus of at most this. A slack is not binary: it is rounded down, but never fixed.</summary>
    public double RangeFor(int row, double surplus)
    {
        double grains = grain[row] > Noise ? Math.Floor((surplus / grain[row]) + 1e-6) : 0;
        return Math.Max(grains >= 1 ? grains * grain[row] : surplus, SmallestRange);
    }

    /// <summary>Factors in the metric of the present ranges.</summary>
    public void Rescale()
    {
        int n = Box.Length;
        for (int j = 0; j < n; j++)
            (solved[j], perUnitOfY[j], perUnitOfCutoff[j]) = (Box[j] < 0 ? 2 : Absent, 0, Rows.Values[Rows.Starts[^2] + j]);
        for (int i = 0; i < RowCount; i++)
        {
            solved[n + i] = IsActive[i] ? -Regularisation - (Range[i] * Range[i]) : -Absent;
            (perUnitOfY[n + i], perUnitOfCutoff[n + i]) = (shortfall[i], 0);
        }
        projector = new(shared.Factor(solved, spend), spend);
        scratch = new Double1[projector.ScratchLength];
        projector.Solve(MemoryMarshal.Cast<double, Double1>(perUnitOfCutoff.AsSpan()), scratch);
        (weightOfCutoff, perUnitOfCutoff[^1]) = (Rows.Dot(RowCount - 1, perUnitOfCutoff) - solved[^1], -1);
        weightOfY = 1 + (0.5 * Box.AsSpan().Count((sbyte)-1)) - Solve(perUnitOfY);
        Factorisations++;
    }

    /// <summary>Writes P·q on the live coordinates, and the multipliers λ of the rows that add up to q − P·q.</summary>
    public void Project(ReadOnlySpan<double> q, Span<double> projection, Span<double> multipliers)
    {
        int n = Box.Length;
        double pull = q[Y];
        for (int j = 0; j < n; j++)
            (solved[j], pull) = Box[j] < 0 ? (q[j] - q[n + j], pull + (0.5 * (q[j] + q[n + j]))) : (0, pull);
        for (int i = 0; i < RowCount; i++)
            solved[n + i] = IsActive[i] ? Range[i] * q[T(i)] : 0;
        double y = projection[Y] = (pull + Solve(solved)) / weightOfY;
        for (int j = 0; j < n; j++)
            projection[n + j] = y - (projection[j] = solved[j] + (y * (perUnitOfY[j] + 0.5)));
        for (int i = 0; i < RowCount; i++)
        {
            multipliers[i] = IsActive[i] ? -solved[n + i] - (y * perUnitOfY[n + i]) : 0;
            projection[T(i)] = q[T(i)] - (Range[i] * multipliers[i]);
        }
        Projections++;
    }

    /// <summary>Solves with the cutoff as the last row, and returns the product of the solution's rows with h.</summary>
    private double Solve(double[] vector)
    {
        projector.Solve(MemoryMarshal.Cast<double, Double1>(vector.AsSpan()), scratch);
        double times = (Rows.Dot(RowCount - 1, vector) - vector[^1]) / weightOfCutoff, along = 0;
        vector[^1] = 0;
        for (int k = 0; k < vector.Length; k++)
            vector[k] -= times * perUnitOfCutoff[k];
        for (int i = 0; i < RowCount; i++)
            along += shortfall[i] * vector[Box.Length + i];
        spend(shared.StepWork + (4L * vector.Length));
        return along;
    }
}
