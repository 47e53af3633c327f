using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Work;

namespace BinaryIlp.BranchAndBound.Stages;

/// <summary>Finds rows that every solution satisfies and the point does not. Any thread may call it.</summary>
internal delegate List<Row<T>> Separate<T>(double[] point, ThreadContext context)
    where T : struct, IExact<T>;

/// <summary>
/// Rows that an instance leaves out, as far as they are known. They only grow, between turns. Learners take them all; the
/// relaxation and the searches that rest on fixed rows take those that the root has found to matter.
/// </summary>
internal sealed class LazyRows<T>(Separate<T>? separate)
    where T : struct, IExact<T>
{
    private const double LeastViolation = 0.03;

    private readonly List<Row<T>> known = [];
    private readonly HashSet<Row<T>> members = [];

    public IReadOnlyList<Row<T>> Known => known;

    public Separate<T>? Separate => separate;

    /// <summary>Rows that the tree asks the root to put in the relaxation.</summary>
    public List<Row<T>> Wanted { get; } = [];

    /// <summary>By how much a point exceeds a row's degree, in units of its largest coefficient.</summary>
    public static double Surplus(Row<T> row, double[] point, ThreadContext context)
    {
        double sum = 0;
        for (int k = 0; k < row.Length; k++)
        {
            double value = point[Lit.Variable(row.Literals[k])];
            sum += T.Ratio(row.Coefficients[k], row.Largest) * (Lit.IsNegated(row.Literals[k]) ? 1 - value : value);
        }
        context.Count(5 + (2L * T.Effort * row.Length));
        return sum - T.Ratio(row.Degree, ExactMath.Max<T>(row.Largest, 1));
    }

    public void Add(Row<T> row)
    {
        if (members.Add(row))
            known.Add(row);
    }

    public List<Row<T>> BrokenBy(bool[] values, ThreadContext context)
    {
        context.Count(known.Sum(row => 5L + row.Length));
        return known.FindAll(row => !row.IsSatisfiedBy(values));
    }

    /// <summary>Known rows that a fractional point violates, and new ones, the deepest first.</summary>
    public List<Row<T>> BrokenBy(double[] point, ThreadContext context)
    {
        List<Row<T>> all = [.. known, .. separate?.Invoke(point, context) ?? []];
        var depths = new double[all.Count];
        for (int k = 0; k < depths.Length; k++)
        {
            double violation = -Surplus(all[k], point, context);
            depths[k] = violation > LeastViolation ? violation / Math.Sqrt(1 + all[k].Length) : 0;
        }
        return [.. Sorting.Ranking<double>(depths).TakeWhile(k => depths[k] > 0).Select(k => all[k])];
    }
}
