using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BinaryIlp.Projection.Factors;

namespace BinaryIlp.Projection.Reflection;

/// <summary>Where a lane stands, in the units of the program's costs.</summary>
/// <param name="Steps">Steps since the lane was started.</param>
/// <param name="Bound">The Lagrangian bound of the current multipliers.</param>
/// <param name="Estimate">A guess at the relaxation's value, whose error is of second order.</param>
/// <param name="Residual">The distance between the box and the rows at the current point.</param>
/// <param name="LooksInfeasible">The multipliers combine the rows into one that the box cannot satisfy.</param>
/// <param name="LargestReducedCost">The most that fixing one free column would add to the bound.</param>
internal readonly record struct LaneReport(
    int Steps, double Bound, double Estimate, double Residual, bool LooksInfeasible, double LargestReducedCost)
{
    /// <summary>Between the bound and the estimate.</summary>
    public double Value => (Bound + Math.Max(Bound, Estimate)) / 2;
}

/// <summary>A state to start a lane from, valid for one <see cref="ReflectionSystem"/>.</summary>
internal sealed record ReflectionStart(float[] State, double StepSize);

/// <summary>A batch of boxes over the same rows, each solved in its own lane with its own step size and restarts.</summary>
internal abstract class ReflectionBatch(ReflectionSystem system, Cone? cone, int laneCount)
{
    public ReflectionSystem System => system;

    /// <summary>Null where the lanes minimise the cost in the box.</summary>
    public Cone? Cone => cone;

    public int Lanes => laneCount;

    /// <summary>The work of one step in all lanes.</summary>
    public abstract long StepWork { get; }

    public static ReflectionBatch Create<TLanes, TScalar>(ReflectionSystem system, Action<long> spend)
        where TLanes : unmanaged, ILanes<TLanes, TScalar>
        where TScalar : unmanaged => new ReflectionBatch<TLanes, TScalar>(new(system, spend), null);

    /// <summary>Another batch on the same factor, and on the same cone unless one is given.</summary>
    public abstract ReflectionBatch Sibling(Cone? cone = null);

    /// <summary>Fixes a column at 0 or 1, or frees it with −1. All columns are free at first.</summary>
    public void SetBox(int lane, int column, int value) => SetRange(lane, column, Math.Max(value, 0), value == 0 ? 0 : 1);

    public abstract void SetRange(int lane, int column, double lower, double upper);

    /// <summary>Starts a lane from a saved state, or cold.</summary>
    public abstract void Start(int lane, ReflectionStart? start);

    /// <summary>Starts a lane from a point and multipliers, which may come from another system or method.</summary>
    public abstract void Start(int lane, ReadOnlySpan<double> point, ReadOnlySpan<double> multipliers, double stepSize);

    /// <summary>Starts a lane again from where it stands, after its box changed.</summary>
    public abstract void Resume(int lane);

    /// <summary>Gives every lane the box and the state of one lane of a sibling.</summary>
    public abstract void StartAllFrom(ReflectionBatch sibling, int lane);

    public abstract ReflectionStart Save(int lane);

    public abstract double StepSize(int lane);

    public abstract void Iterate(int steps);

    public abstract LaneReport Report(int lane);

    public abstract void ReadPoint(int lane, Span<double> point);

    /// <summary>Lagrange multipliers for the program's rows, not negative on inequalities.</summary>
    public abstract void ReadMultipliers(int lane, Span<double> multipliers);
}

/// <summary>
/// A lane restarts when its residual has fallen to a fifth, or when its run is long beside all its steps. The step size
/// then moves towards the ratio of the primal to the dual movement, which balances the two errors.
/// </summary>
internal sealed class ReflectionBatch<TLanes, TScalar> : ReflectionBatch
    where TLanes : unmanaged, ILanes<TLanes, TScalar>
    where TScalar : unmanaged
{
    private const double EnoughDecay = 0.2, LongRun = 0.3;
    private const double LargestStepChange = 4, StepRange = 1e5;
    private const int ShortestRun = 16;

    private readonly ReflectionKernel<TLanes, TScalar> kernel;
    private readonly LaneState<TLanes> state;
    private readonly Lane[] lanes = new Lane[TLanes.Count];
    private readonly TScalar[] centre;
    private readonly int columnCount, rowCount;

    public ReflectionBatch(ReflectionKernel<TLanes, TScalar> kernel, Cone? cone) : base(kernel.System, cone, TLanes.Count)
    {
        (this.kernel, centre) = (kernel, Array.ConvertAll(cone?.Centre ?? [], TLanes.Round));
        state = kernel.CreateState();
        (columnCount, rowCount) = (System.Program.ColumnCount, System.Program.RowCount);
        Flat(state.Upper).Fill(TLanes.Round(1));
        lanes.AsSpan().Fill(Fresh(System.FirstStepSize));
    }

    public override long StepWork => (System.StepWork + (Cone?.StepWork ?? 0)) * (Unsafe.SizeOf<TLanes>() > 32 ? 3 : 2) / 2;

    public override ReflectionBatch Sibling(Cone? cone = null) => new ReflectionBatch<TLanes, TScalar>(kernel, cone ?? Cone);

    public override void SetRange(int lane, int column, double lower, double upper)
    {
        Set(ref state.Lower[column], lane, lower);
        Set(ref state.Upper[column], lane, upper);
    }

    public override void Start(int lane, ReflectionStart? start)
    {
        Span<TScalar> anchor = Flat(state.Anchor);
        for (int k = 0; k < columnCount + rowCount; k++)
            anchor[(k * TLanes.Count) + lane] = start is null ? default : TLanes.Round(start.State[k]);
        lanes[lane] = Fresh(start?.StepSize ?? System.FirstStepSize);
    }

    public override void Start(int lane, ReadOnlySpan<double> point, ReadOnlySpan<double> multipliers, double stepSize)
    {
        Span<TScalar> anchor = Flat(state.Anchor);
        var scaled = new double[rowCount];
        for (int i = 0; i < rowCount; i++)
        {
            scaled[i] = multipliers[i] * stepSize / (System.RowScale[i] * System.CostScale);
            double slack = System.Program.IsEquality[i] ? 0 : Math.Max(0, System.Rows.Dot(i, point) - System.RightSide[i]);
            anchor[((columnCount + i) * TLanes.Count) + lane] = TLanes.Round(slack - (System.Weight[i] * scaled[i]));
        }
        for (int j = 0; j < columnCount; j++)
            anchor[(j * TLanes.Count) + lane] = TLanes.Round(point[j] + (System.Mobility[j] * System.Columns.Dot(j, scaled)));
        lanes[lane] = Fresh(stepSize);
    }

    public override void Resume(int lane)
    {
        if (!lanes[lane].StartsOver)
            lanes[lane] = Fresh(lanes[lane].StepSize) with { StartsOver = false, RestartRatio = 1 };
    }

    public override void StartAllFrom(ReflectionBatch sibling, int lane)
    {
        var source = (ReflectionBatch<TLanes, TScalar>)sibling;
        Span<TScalar> least = Flat(source.state.Lower), most = Flat(source.state.Upper);
        Span<TScalar> solved = Flat(source.state.Solved), reflected = Flat(source.state.Reflected);
        Span<TLanes> lower = state.Lower, upper = state.Upper, anchor = state.Anchor;
        for (int k = 0, at = lane; k < anchor.Length; k++, at += TLanes.Count)
        {
            (lower[k], upper[k]) = (TLanes.All(least[at]), TLanes.All(most[at]));
            Flat(anchor.Slice(k, 1)).Fill(TLanes.Round(Unanchored(k, solved[at], reflected[at])));
        }
        lanes.AsSpan().Fill(Fresh(source.lanes[lane].StepSize));
    }

    public override ReflectionStart Save(int lane)
    {
        Span<TScalar> solved = Flat(state.Solved), reflected = Flat(state.Reflected);
        float[] saved = GC.AllocateUninitializedArray<float>(columnCount + rowCount);
        for (int k = 0, at = lane; k < saved.Length; k++, at += TLanes.Count)
            saved[k] = (float)Unanchored(k, solved[at], reflected[at]);
        return new(saved, lanes[lane].StepSize);
    }

    public override double StepSize(int lane) => lanes[lane].StepSize;

    public override void Iterate(int steps)
    {
        Blend<TLanes> blend = default;
        for (int step = 0; step < steps; step++)
        {
            bool moveAnchors = false;
            for (int lane = 0; lane < lanes.Length; lane++)
                moveAnchors |= Prepare(lane, ref blend);
            bool isLast = step == steps - 1;
            (TLanes cost, TLanes curvature, TLanes pull) = Cone is null
                ? kernel.Advance<InBox>(state, blend, centre, moveAnchors, keepPoint: isLast)
                : kernel.Advance<OnCone>(state, blend, centre, moveAnchors, keepPoint: isLast);
            for (int lane = 0; lane < lanes.Length && Cone is not null; lane++)
                Cone.Steer(ref lanes[lane].Course, lanes[lane].StepSize, Get(cost, lane), Get(curvature, lane), Get(pull, lane));
            kernel.Project(state);
        }
        kernel.Measure(state, blend.StepSize, out Measures<TLanes> measures);
        for (int lane = 0; lane < lanes.Length; lane++)
            Review(lane, measures);
    }

    public override LaneReport Report(int lane) => lanes[lane].Report;

    public override void ReadPoint(int lane, Span<double> point)
    {
        Span<TScalar> source = Flat(state.Point);
        for (int j = 0; j < columnCount; j++)
            point[j] = TLanes.Widen(source[(j * TLanes.Count) + lane]);
    }

    public override void ReadMultipliers(int lane, Span<double> multipliers)
    {
        Span<TScalar> source = Flat(state.Dual[columnCount..]);
        double scale = System.CostScale / lanes[lane].StepSize;
        double[] rowScale = System.RowScale;
        for (int i = 0; i < rowCount; i++)
            multipliers[i] = TLanes.Widen(source[(i * TLanes.Count) + lane]) * scale * rowScale[i];
    }

    private static Span<TScalar> Flat(Span<TLanes> vectors) => MemoryMarshal.Cast<TLanes, TScalar>(vectors);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Set(ref TLanes vector, int lane, double value) => Flat(new Span<TLanes>(ref vector))[lane] = TLanes.Round(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Get(TLanes vector, int lane) => TLanes.Widen(Flat(new Span<TLanes>(ref vector))[lane]);

    private static Lane Fresh(double stepSize) => new() { StepSize = stepSize, StartsOver = true, FirstResidual = -1 };

    /// <summary>2p − r, the next state if no anchor pulled it back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Unanchored(int k, TScalar solved, TScalar reflected) => k < columnCount
        ? (2 * TLanes.Widen(solved)) - TLanes.Widen(reflected)
        : TLanes.Widen(reflected) + (2 * System.Weight[k - columnCount] * TLanes.Widen(solved));

    /// <summary>Sets a lane's part of the next step, and returns whether its anchor moves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Prepare(int index, ref Blend<TLanes> blend)
    {
        ref Lane lane = ref lanes[index];
        bool moves = lane.StartsOver || lane.RestartRatio > 0;
        lane.Run = moves ? 0 : lane.Run + 1;
        lane.Steps++;
        if (lane.RestartRatio > 0)
            lane.StepSize *= lane.RestartRatio;
        double pull = moves ? 0 : 1.0 / (lane.Run + 1);
        (double a, double b) = moves ? (1 + lane.RestartRatio, -lane.RestartRatio) : (2 * (1 - pull), pull - 1);
        if (Cone is not null)
        {
            // Dividing the state by y draws it towards the centre. The anchor stays as stored, and owes those divisions.
            double shrink = 1 / (1 + lane.Course.RiseOfY);
            lane.StepSize *= (1 + lane.Course.RiseOfStepSize) * shrink;
            lane.AnchorShrink = moves ? 1 : lane.AnchorShrink * shrink;
            (a, b, pull) = (a * shrink, b * shrink, pull * lane.AnchorShrink);
            Set(ref blend.OfCentre, index, 1 - a - b - pull);
        }
        Set(ref blend.OfProjection, index, a);
        Set(ref blend.OfReflection, index, b);
        Set(ref blend.OfAnchor, index, pull);
        Set(ref blend.StepSize, index, lane.StepSize);
        Set(ref blend.Restarts, index, moves ? 1 : 0);
        Set(ref blend.StartsOver, index, lane.StartsOver ? 1 : 0);
        (lane.StartsOver, lane.RestartRatio) = (false, 0);
        return moves;
    }

    private void Review(int index, in Measures<TLanes> measures)
    {
        ref Lane lane = ref lanes[index];
        double residual = Math.Sqrt(Get(measures.Residual, index)), scale = System.CostScale / lane.StepSize;
        lane.Report = new(
            lane.Steps,
            Get(measures.Bound, index) * scale,
            Get(measures.Estimate, index) * scale,
            residual,
            Get(measures.Violation, index) > 1e-4,
            Get(measures.LargestReduced, index) * scale);
        lane.Course.Trial = lane.Report.Value;
        if (lane.FirstResidual < 0)
            lane.FirstResidual = residual;
        if (residual > EnoughDecay * lane.FirstResidual && lane.Run + 1 < Math.Max(ShortestRun, LongRun * lane.Steps))
            return;

        double primal = Get(measures.PrimalMove, index), dual = Get(measures.DualMove, index);
        double ratio = System.HasObjective && primal > 1e-12 && dual > 1e-12 ? Math.Sqrt(Math.Sqrt(primal / dual)) : 1;
        double wanted = lane.StepSize * Math.Clamp(double.IsNaN(ratio) ? 1 : ratio, 1 / LargestStepChange, LargestStepChange);
        lane.RestartRatio = Math.Clamp(wanted, System.FirstStepSize / StepRange, System.FirstStepSize * StepRange) / lane.StepSize;
        lane.FirstResidual = residual;
    }

    private struct Lane
    {
        public double StepSize, FirstResidual, AnchorShrink;
        public Course Course;

        /// <summary>The factor on the step size at a pending restart, or 0 if none is pending.</summary>
        public double RestartRatio;
        public bool StartsOver;
        public int Run, Steps;
        public LaneReport Report;
    }
}
