using System.Runtime.CompilerServices;
using BinaryIlp.Projection.Factors;

namespace BinaryIlp.Projection.Reflection;

/// <summary>
/// The arithmetic of the reflection step (Halpern-anchored Peaceman–Rachford), for all lanes at once. With state v over
/// the columns and slacks, a diagonal metric G, step size σ, and k steps since the anchor v₀:
/// <code>
/// x = clip(v − σc/G, box)    r = 2x − v    p = the projection of r onto A·x − s = b    v ← (k·(2p − r) + v₀) / (k + 1)
/// </code>
/// The projection solves K·(p, u) = (G·r, b + r_s), and then p_s = r_s + W·u. At a fixed point x = p is optimal, and
/// −u/σ are the row multipliers. The kernel is immutable; the state is in a <see cref="LaneState{TLanes}"/>.
/// </summary>
internal sealed class ReflectionKernel<TLanes, TScalar>
    where TLanes : unmanaged, ILanes<TLanes, TScalar>
    where TScalar : unmanaged
{
    private readonly FactorSolver<TLanes, TScalar> solver;
    private readonly Sweep<TScalar> transposedProduct;
    private readonly Column[] cost;
    private readonly Slack[] slacks;

    public ReflectionKernel(ReflectionSystem system, Action<long> spend)
    {
        System = system;
        solver = new(system.Factor(spend), spend);
        int n = system.Program.ColumnCount;
        int[] byLength = FactorSolver<TLanes, TScalar>.Schedule(system.Columns, new int[n], skipEmpty: false);
        transposedProduct = Sweep<TScalar>.Create<TLanes>(system.Columns, byLength, 1, new double[n], null);
        cost = new Column[n];
        for (int j = 0; j < n; j++)
        {
            double drift = system.Program.Costs[j] * system.Mobility[j] / system.CostScale;
            cost[j] = new(TLanes.Round(drift), TLanes.Round(1 / system.Mobility[j]));
        }
        slacks = new Slack[system.Program.RowCount];
        for (int i = 0; i < slacks.Length; i++)
        {
            slacks[i] = new(
                TLanes.Round(system.RightSide[i]),
                TLanes.Round(system.Weight[i]),
                TLanes.Round(1 / system.Weight[i]),
                TLanes.Round(system.Program.IsEquality[i] ? 0 : 1));
        }
    }

    public ReflectionSystem System { get; }

    public LaneState<TLanes> CreateState() => new(cost.Length + slacks.Length, solver.ScratchLength);

    public void Project(LaneState<TLanes> state) => solver.Solve(state.Solved, state.Scratch);

    /// <summary>
    /// Moves to v = a·p + b·r + c·v₀, and clips and reflects it for the next projection. With
    /// <paramref name="moveAnchors"/>, the lanes that ask for it restart there, or start over from their anchor.
    /// On a <see cref="Cone"/>, v has a share of the centre too, and the sums that move σ and y are returned.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (TLanes Cost, TLanes Curvature, TLanes Pull) Advance<TForm>(
        LaneState<TLanes> state, in Blend<TLanes> blend, TScalar[] centre, bool moveAnchors, bool keepPoint)
        where TForm : struct
    {
        Span<TLanes> solved = state.Solved, reflected = state.Reflected, anchor = state.Anchor, lower = state.Lower, upper = state.Upper;
        Span<TLanes> point = state.Point, anchorPoint = state.AnchorPoint;
        TLanes a = blend.OfProjection, b = blend.OfReflection, c = blend.OfAnchor, stepSize = blend.StepSize;
        TLanes restarts = blend.Restarts, startsOver = blend.StartsOver, zero = default;
        TLanes d = blend.OfCentre, spent = zero, curvature = zero, pull = zero;
        Column[] costs = cost;
        for (int j = 0; j < costs.Length; j++)
        {
            TLanes p = solved[j], v = (a * p) + (b * reflected[j]) + (c * anchor[j]);
            if (typeof(TForm) == typeof(OnCone))
                v += d * TLanes.All(centre[j]);
            if (moveAnchors)
                v = TLanes.IfLess(zero, startsOver, anchor[j], v);
            TLanes drift = TLanes.All(costs[j].Drift), moved = v - (stepSize * drift), least = lower[j], most = upper[j];
            TLanes x = TLanes.IfLess(least, moved, moved, least);
            x = TLanes.IfLess(x, most, x, most);
            if (typeof(TForm) == typeof(OnCone))
            {
                TLanes metric = TLanes.All(costs[j].Metric), price = drift * metric;
                spent += price * x;
                curvature += TLanes.IfLess(zero, (x - least) * (most - x), price * drift, zero);
                pull += (v - x) * (x - TLanes.All(centre[j])) * metric;
            }
            solved[j] = (reflected[j] = x + x - v) * TLanes.All(costs[j].Metric);
            if (moveAnchors)
            {
                anchor[j] = TLanes.IfLess(zero, restarts, v, anchor[j]);
                anchorPoint[j] = TLanes.IfLess(zero, startsOver, x, TLanes.IfLess(zero, restarts, p, anchorPoint[j]));
            }
            if (keepPoint)
                point[j] = x;
        }

        int k = costs.Length;
        foreach (ref readonly Slack slack in slacks.AsSpan())
        {
            TLanes r = reflected[k], p = r + (TLanes.All(slack.Weight) * solved[k]), v = (a * p) + (b * r) + (c * anchor[k]);
            if (typeof(TForm) == typeof(OnCone))
                v += d * TLanes.All(centre[k]);
            if (moveAnchors)
                v = TLanes.IfLess(zero, startsOver, anchor[k], v);
            TLanes s = TLanes.IfLess(zero, v, v, zero) * TLanes.All(slack.IsInequality);
            if (typeof(TForm) == typeof(OnCone))
                pull += (v - s) * (s - TLanes.All(centre[k])) * TLanes.All(slack.InverseWeight);
            reflected[k] = r = s + s - v;
            solved[k] = r + TLanes.All(slack.RightSide);
            if (moveAnchors)
            {
                anchor[k] = TLanes.IfLess(zero, restarts, v, anchor[k]);
                anchorPoint[k] = TLanes.IfLess(zero, startsOver, s, TLanes.IfLess(zero, restarts, p, anchorPoint[k]));
            }
            if (keepPoint)
                point[k] = s;
            k++;
        }
        return (spent, curvature, pull);
    }

    /// <summary>Sums up the last projection, and leaves σ times the multipliers and their row combination in the state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(LaneState<TLanes> state, TLanes stepSize, out Measures<TLanes> measures)
    {
        Span<TLanes> solved = state.Solved, reflected = state.Reflected, anchor = state.Anchor, lower = state.Lower, upper = state.Upper;
        Span<TLanes> point = state.Point, anchorPoint = state.AnchorPoint, dual = state.Dual;
        TLanes zero = default, residual = zero, primalMove = zero, dualMove = zero, estimate = zero, combinedSide = zero;
        Column[] costs = cost;
        int k = costs.Length;
        foreach (ref readonly Slack slack in slacks.AsSpan())
        {
            TLanes u = solved[k], z = TLanes.All(slack.Weight) * u, p = reflected[k] + z, metric = TLanes.All(slack.InverseWeight);
            TLanes miss = p - point[k], moved = p - anchorPoint[k], turned = z - (anchor[k] - anchorPoint[k]);
            residual += miss * miss * metric;
            primalMove += moved * moved * metric;
            dualMove += turned * turned * metric;
            estimate += u * miss;
            TLanes multiplier = (TLanes.IfLess(zero, u, u, zero) * TLanes.All(slack.IsInequality)) - u;
            dual[k++] = multiplier;
            combinedSide += multiplier * TLanes.All(slack.RightSide);
        }

        dual[..costs.Length].Clear();
        transposedProduct.Run(dual[costs.Length..], dual);
        TLanes bound = combinedSide, violation = combinedSide, largest = zero;
        for (int j = 0; j < costs.Length; j++)
        {
            TLanes p = solved[j], z = p - reflected[j], x = point[j], metric = TLanes.All(costs[j].Metric);
            TLanes price = stepSize * TLanes.All(costs[j].Drift) * metric;
            TLanes miss = p - x, moved = p - anchorPoint[j], turned = z - (anchor[j] - anchorPoint[j]);
            residual += miss * miss * metric;
            primalMove += moved * moved * metric;
            dualMove += turned * turned * metric;
            estimate += (price * x) + (z * miss * metric);
            TLanes combined = dual[j], reduced = price - combined, least = lower[j], most = upper[j];
            bound += reduced * TLanes.IfLess(reduced, zero, most, least);
            violation -= combined * TLanes.IfLess(zero, combined, most, least);
            TLanes magnitude = (most - least) * TLanes.IfLess(reduced, zero, zero - reduced, reduced);
            largest = TLanes.IfLess(largest, magnitude, magnitude, largest);
        }
        measures = new(residual, primalMove, dualMove, bound, estimate, violation, largest);
    }

    /// <summary>The drift is the cost over the metric.</summary>
    private readonly record struct Column(TScalar Drift, TScalar Metric);

    private readonly record struct Slack(TScalar RightSide, TScalar Weight, TScalar InverseWeight, TScalar IsInequality);
}
