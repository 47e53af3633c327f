using BinaryIlp.Algebra;

namespace BinaryIlp.Projection.Chubanov;

/// <summary>
/// A node as a cone. Each free column has a complement s, each inequality a slack t of range R, and y stands for 1:
/// <code>A·x − R·t − b·y = 0    x + s − y = 0    x, s, t, y ≥ 0</code>
/// R bounds the row's surplus, so a 0/1 solution is a point with y = 1 and no coordinate above 1. The cutoff is the last
/// row. A vector lists x, s, t and y; fixed columns, and rows that the box cannot violate, have no live coordinate.
/// </summary>
internal sealed class HomogeneousSystem
{
    /// <summary>A row with this little range is an equality to the projector.</summary>
    public const double SmallestRange = 1e-9;

    private const double Rounding = 1e-12;

    private readonly double[] grain;
    private readonly int[] live;
    private readonly double largestCost;
    private int liveCount;

    /// <summary>At 0/1 points each row's surplus is a multiple of its grain, the cutoff's last. 0 stands for unknown.</summary>
    public HomogeneousSystem(LinearProgram<double> program, double[] grain)
    {
        int n = program.ColumnCount, m = program.RowCount + 1;
        SparseMatrix<double> given = program.Rows;
        List<int> index = [.. given.Indices.AsSpan(0, given.Entries)];
        List<double> value = [.. given.Values.AsSpan(0, given.Entries)];
        foreach (double cost in program.Costs)
        {
            CostScale = Math.Max(CostScale, Math.Abs(cost));
            largestCost += Math.Max(cost, 0);
        }
        for (int j = 0; j < n; j++)
        {
            if (program.Costs[j] == 0)
                continue;
            index.Add(j);
            value.Add(-program.Costs[j] / CostScale);
        }
        Rows = new(n, [.. given.Starts, index.Count], [.. index], [.. value]);
        RightSide = [.. program.RightSides, -largestCost / CostScale];
        IsEquality = [.. program.IsEquality, false];
        this.grain = [.. grain[..^1], grain[^1] / CostScale];
        (Box, IsActive, Shortfall) = (new sbyte[n], new bool[m], new double[m]);
        (Range, Witness, live) = (new double[m], new double[m][], new int[(2 * n) + m + 1]);
        (Scale, Centre, Needed) = (new double[2 * n], new double[n], new double[m]);
        Array.Fill(Box, (sbyte)-1);
        ForgetRanges();
    }

    public SparseMatrix<double> Rows { get; }

    public double[] RightSide { get; }

    public bool[] IsEquality { get; }

    /// <summary>What the costs were divided by in the cutoff's row.</summary>
    public double CostScale { get; } = 1;

    /// <summary>A column's fixed value, or −1 where it is free. Call <see cref="Update"/> after a change.</summary>
    public sbyte[] Box { get; }

    public bool[] IsActive { get; }

    /// <summary>The unit in which a vector measures each x and s.</summary>
    public double[] Scale { get; }

    /// <summary>The x of each column where y is 1 and (x, s) is shortest.</summary>
    public double[] Centre { get; }

    /// <summary>How far each row is from its right side at the worst corner of the box.</summary>
    public double[] Needed { get; }

    /// <summary>b − A·x at the centre, on the active rows.</summary>
    public double[] Shortfall { get; }

    public double[] Range { get; }

    /// <summary>For a row whose range is less than the box allows, the multipliers that showed it.</summary>
    public double[]?[] Witness { get; }

    public int ColumnCount => Box.Length;

    public int RowCount => RightSide.Length;

    public int CutoffRow => RowCount - 1;

    public int Dimension => live.Length;

    public int Y => live.Length - 1;

    public ReadOnlySpan<int> Live => live.AsSpan(0, liveCount);

    public int S(int column) => ColumnCount + column;

    public int T(int row) => (2 * ColumnCount) + row;

    public void SetCutoff(double cutoff) => RightSide[CutoffRow] = -Math.Min(cutoff, largestCost) / CostScale;

    /// <summary>Ranges and scales must be forgotten when the box or the cutoff grows.</summary>
    public void ForgetRanges()
    {
        Array.Fill(Range, double.MaxValue);
        Array.Clear(Witness);
        Array.Fill(Scale, 1);
    }

    /// <summary>The range for a surplus of at most this. A slack is not binary: it is rounded down, but never fixed.</summary>
    public double RangeFor(int row, double surplus)
    {
        double grains = grain[row] > NullSpaceProjector.Noise ? Math.Floor((surplus / grain[row]) + 1e-6) : 0;
        return Math.Max(grains >= 1 ? grains * grain[row] : surplus, SmallestRange);
    }

    /// <summary>Brings the ranges and the live coordinates up to date with the box and the cutoff.</summary>
    public void Update()
    {
        liveCount = 0;
        for (int j = 0; j < ColumnCount; j++)
        {
            double x = Scale[j] * Scale[j], s = Scale[S(j)] * Scale[S(j)];
            Centre[j] = Box[j] < 0 ? x / (x + s) : Box[j];
            if (Box[j] < 0)
                (live[liveCount++], live[liveCount++]) = (j, S(j));
        }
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
            Shortfall[i] = IsActive[i] ? RightSide[i] - Rows.Dot(i, Centre) : 0;
            Needed[i] = radius - middle;
            if ((IsEquality[i] ? 0 : RangeFor(i, middle + radius)) is var range && range <= Range[i])
                (Range[i], Witness[i]) = (range, null);
            if (IsActive[i] && !IsEquality[i])
                live[liveCount++] = T(i);
        }
        live[liveCount++] = Y;
    }
}
