using BinaryIlp.Algebra;
using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Reasoning;
using BinaryIlp.BranchAndBound.Work;
using BinaryIlp.Projection.Reflection;

namespace BinaryIlp.BranchAndBound.Relaxations;

/// <summary>A node whose relaxation is solved, as <see cref="Questions{T}"/> need it.</summary>
internal sealed record SolvedNode<T>(Domain<T> Domain, ReflectionStart Start, double[] Point, double[] ReducedCost)
    where T : struct, IExact<T>
{
    /// <summary>A variable is nearly fixed if its reduced cost is this share of the way from the bound to the cutoff.</summary>
    private const double NearlyFixed = 0.5;

    /// <summary>The node in a lane, or null if less than a share of its free variables are nearly fixed.</summary>
    public static SolvedNode<T>? IfPromising(
        Domain<T> domain, ReflectionBatch batch, int lane, double cutoff, double share, ThreadContext context)
    {
        LinearProgram<double> program = batch.System.Program;
        double[] multipliers = new double[program.RowCount], reducedCost = [.. program.Costs];
        batch.ReadMultipliers(lane, multipliers);
        long work = 3L * batch.System.Pattern.Size;
        for (int i = 0; i < multipliers.Length; i++)
        {
            if (multipliers[i] == 0)
                continue;
            program.Rows.AddTo(reducedCost, i, -multipliers[i]);
            work += program.Rows.Length(i);
        }
        context.Count(work);
        double near = NearlyFixed * (cutoff - batch.Report(lane).Bound);
        int count = 0;
        for (int v = 0; v < reducedCost.Length; v++)
            count += domain.IsFree(v) && Math.Abs(reducedCost[v]) > near ? 1 : 0;
        if (count <= share * (reducedCost.Length - domain.Count))
            return null;
        var point = new double[reducedCost.Length];
        batch.ReadPoint(lane, point);
        return new(domain, batch.Save(lane), point, reducedCost);
    }
}
