namespace BinaryIlp.Projection.Reflection;

/// <summary>A lane's trial cutoff, if it has one yet, and the shares by which its σ and y rise in the next step.</summary>
internal record struct Course(double? Trial, double RiseOfStepSize, double RiseOfY);

/// <summary>
/// The homogeneous form of the reflection step, which asks for a point or a refutation under a cutoff U. With y for the
/// constant 1, the box and the cutoff are the cone
/// <code>y·lower ≤ x ≤ y·upper    s ≥ 0    c·x ≤ y·U</code>
/// Measured from y times a centre that satisfies the rows, the rows do not mention y, so the box's factor projects onto them.
/// The cone's nearest point is the box's clip, but with σ and y unknown: σ is the cutoff's multiplier, which rises while the
/// point costs too much, and y rises with the slack of the surrogate row. Each step takes one damped Newton step on the two,
/// and then divides the state by y, which a cone allows.
/// </summary>
internal sealed class Cone
{
    private const double Damping = 0.1, WeightOfY = 500, LargestRise = 0.05, StepRange = 1e5;

    private readonly ReflectionSystem system;
    private readonly bool followsValue;

    /// <param name="followsValue">Each lane has a trial cutoff at its guess of the least cost, so its point is cheap.</param>
    public Cone(ReflectionSystem system, ReadOnlySpan<double> centre, bool followsValue)
    {
        (this.system, this.followsValue, Centre) = (system, followsValue, [.. centre, .. system.RightSide]);
        for (int i = 0; i < system.RightSide.Length; i++)
            Centre[centre.Length + i] = system.Rows.Dot(i, centre) - system.RightSide[i];
    }

    /// <summary>Over the columns and then the slacks.</summary>
    public double[] Centre { get; }

    public double Cutoff { get; set; } = double.PositiveInfinity;

    /// <summary>What a step costs beyond one in the box.</summary>
    public long StepWork => Centre.Length + 100;

    /// <param name="cost">c·x.</param>
    /// <param name="curvature">How fast c·x falls as σ rises.</param>
    /// <param name="pull">The product of the normal v − x with x less the centre.</param>
    public void Steer(ref Course course, double stepSize, double cost, double curvature, double pull)
    {
        double aim = followsValue ? Math.Min(Cutoff, course.Trial ?? (cost * system.CostScale)) : Cutoff;
        double excess = system.HasObjective ? cost - (aim / system.CostScale) : 0;
        bool inRange = excess > 0 ? stepSize < system.FirstStepSize * StepRange : stepSize > system.FirstStepSize / StepRange;
        course.RiseOfStepSize = inRange ? Limited(Damping * excess / (stepSize * curvature)) : 0;
        course.RiseOfY = inRange ? Limited((pull - (stepSize * excess)) / WeightOfY) : 0;
    }

    private static double Limited(double rise) => double.IsNaN(rise) ? 0 : Math.Clamp(rise, -LargestRise, LargestRise);
}
