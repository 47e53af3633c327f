using System.Globalization;
using BinaryIlp.Algebra;
using BinaryIlp.BranchAndBound;

namespace BinaryIlp;

/// <summary>
/// The large set cover: points in a square, and columns that are routes through about 18 nearby points. A route costs its
/// length, from a depot in the middle and back. At scale 1 there are 10,000 points and 1,100,000 routes.
/// </summary>
internal sealed class RouteCover
{
    private const int Neighbours = 12;
    private const int RoutesPerPoint = 110;

    private readonly (double X, double Y)[] points;

    public RouteCover(double scale, int seed)
    {
        var random = new SplitMix(seed);
        int count = Math.Max(50, (int)(10_000 * scale));
        double side = 100 * Math.Sqrt(count);
        points = [.. Enumerable.Range(0, count).Select(_ => (side * random.Fraction(), side * random.Fraction()))];
        int[][] near = [.. Enumerable.Range(0, count).Select(Nearest)];
        Costs = new int[count * RoutesPerPoint];
        var starts = new int[Costs.Length + 1];
        List<int> stops = new(19 * Costs.Length);
        var visitedBy = new int[count];
        for (int route = 0; route < Costs.Length; route++)
        {
            int at = route < count ? route : random.Below(count), wanted = 12 + random.Below(14);
            double length = Distance(points[at], (side / 2, side / 2));
            while (true)
            {
                stops.Add(at);
                visitedBy[at] = route + 1;
                if (stops.Count - starts[route] == wanted || NextStop(near[at], visitedBy, route + 1, random) is not { } next)
                    break;
                (length, at) = (length + Distance(points[at], points[next]), next);
            }
            Costs[route] = 1 + (int)(length + Distance(points[at], (side / 2, side / 2)));
            starts[route + 1] = stops.Count;
        }
        Routes = new(count, starts, [.. stops], []);
    }

    /// <summary>The points of each route.</summary>
    public SparseMatrix<float> Routes { get; }

    public int[] Costs { get; }

    /// <summary>The scale among a benchmark's arguments, or 1.</summary>
    public static double Scale(string[] args, int index) =>
        args.Length > index ? double.Parse(args[index], CultureInfo.InvariantCulture) : 1;

    public override string ToString() => $"{Routes.Count:N0} columns, {Routes.Width:N0} rows, {Routes.Entries:N0} entries";

    public Problem ToProblem()
    {
        var problem = new Problem { VariableCount = Costs.Length, Objective = new() };
        for (int route = 0; route < Costs.Length; route++)
            problem.Objective.Add(Lit.Positive(route), Costs[route]);
        SparseMatrix<float> rows = Routes.Transpose(new());
        for (int point = 0; point < rows.Count; point++)
        {
            foreach (int route in rows[point])
                problem.Terms.Add(Lit.Positive(route), 1);
            problem.EndRow(RowSense.AtLeast, 1);
        }
        return problem;
    }

    /// <summary>The nearest point not yet visited, or with some chance a further one.</summary>
    private static int? NextStop(int[] near, int[] visitedBy, int route, SplitMix random)
    {
        int? found = null;
        foreach (int point in near)
        {
            if (visitedBy[point] == route)
                continue;
            found = point;
            if (random.Below(2) == 0)
                break;
        }
        return found;
    }

    private static double Distance((double X, double Y) a, (double X, double Y) b) =>
        Math.Sqrt((a.X - b.X) * (a.X - b.X) + (a.Y - b.Y) * (a.Y - b.Y));

    private int[] Nearest(int point)
    {
        for (double radius = 300; ; radius *= 2)
        {
            List<(double Distance, int Point)> within = [];
            for (int other = 0; other < points.Length; other++)
            {
                if (other != point && Distance(points[point], points[other]) is var distance && distance < radius)
                    within.Add((distance, other));
            }
            if (within.Count >= Neighbours)
                return [.. within.Order().Take(Neighbours).Select(entry => entry.Point)];
        }
    }
}
