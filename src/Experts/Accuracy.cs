using BinaryIlp.Algebra;

namespace BinaryIlp.Experts;

/// <summary>How near a point and a bound are to solving a program.</summary>
/// <param name="Cost">The point's cost.</param>
/// <param name="Violation">Its worst violation of a row.</param>
/// <param name="Gap">
/// How far the bound may be from the optimum, as a share of the bound: what the point costs above it, or what the
/// multipliers would charge for the point's violations, whichever is more.
/// </param>
internal readonly record struct Accuracy(double Cost, double Violation, double Gap)
{
    public double Error => Math.Max(Violation, Gap);

    /// <summary>A bound nearer to zero than <paramref name="unit"/> counts as that large.</summary>
    public static Accuracy Of(LinearProgram<float> program, float[] point, SurrogateBound best, double unit, Effort effort)
    {
        double[] activities = program.Activities(point, effort);
        double worst = 0, charge = 0, cost = program.Offset + Dense.Dot(program.Costs, point);
        for (int i = 0; i < activities.Length; i++)
        {
            double violation = program.Violation(i, activities[i]);
            worst = Math.Max(worst, violation);
            charge += violation * Math.Abs(best.Multipliers[i]);
        }
        return new(cost, worst, Math.Max(cost - best.Value, charge) / Math.Max(unit, Math.Abs(best.Value)));
    }
}
