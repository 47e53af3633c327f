using BinaryIlp.Algebra;
using BinaryIlp.BranchAndBound;
using BinaryIlp.BranchAndBound.Bounds;

namespace BinaryIlp;

/// <summary>
/// Young's fractional packing and covering, on sets of elements that are numbered from 0. Each call gives every set a
/// value from 0 to 1, and takes time in proportion to 1/epsilon². For other coefficients, build a model and use
/// <see cref="BoundMethod.Young"/>. A cancellation throws <see cref="OperationCanceledException"/>.
/// </summary>
public static class Young
{
    /// <summary>Covers each element of any set at least once, for at most 1 + epsilon times the least cost.</summary>
    /// <param name="sets">The elements of each set.</param>
    /// <param name="costs">One for each set, none negative; null for all 1.</param>
    /// <param name="epsilon">From 0.0001 to 0.5.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    public static double[] Cover(
        IReadOnlyList<int[]> sets, IReadOnlyList<long>? costs = null, double epsilon = 0.05,
        CancellationToken cancellationToken = default) =>
        Optimise(sets, costs, nameof(costs), RowSense.AtLeast, epsilon, cancellationToken);

    /// <summary>
    /// Uses each element at most once, for at least 1 − epsilon times the greatest profit. With edges for sets, this is a
    /// fractional matching.
    /// </summary>
    /// <param name="sets">The elements of each set.</param>
    /// <param name="profits">One for each set, none negative; null for all 1.</param>
    /// <param name="epsilon">From 0.0001 to 0.5.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    public static double[] Pack(
        IReadOnlyList<int[]> sets, IReadOnlyList<long>? profits = null, double epsilon = 0.05,
        CancellationToken cancellationToken = default) =>
        Optimise(sets, profits, nameof(profits), RowSense.AtMost, epsilon, cancellationToken);

    /// <summary>
    /// Uses each element from its least to its most number of times, to within epsilon. Returns null if that is impossible
    /// without the tolerance.
    /// </summary>
    /// <param name="sets">The elements of each set.</param>
    /// <param name="uses">The limits of each element.</param>
    /// <param name="epsilon">From 0.0001 to 0.5.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    public static double[]? PackAndCover(
        IReadOnlyList<int[]> sets, IReadOnlyList<(int Least, int Most)> uses, double epsilon = 0.05,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(uses);
        SparseMatrix<float> rows = Lines(sets, nameof(sets), uses.Count).Transpose(new());
        var problem = new Problem { VariableCount = sets.Count };
        for (int element = 0; element < uses.Count; element++)
        {
            AddRow(problem, rows[element], RowSense.AtLeast, uses[element].Least);
            AddRow(problem, rows[element], RowSense.AtMost, uses[element].Most);
        }
        return Solve(problem, epsilon, cancellationToken);
    }

    /// <summary>
    /// A randomised fractional perfect matching between n left and n right vertices: a value for each edge, laid out like
    /// the neighbours, with sum n. If a perfect matching exists, then with probability at least 1 − 3/n³ each left vertex's
    /// edges sum to within 2·epsilon of 1, and no right vertex's to more than 1 + 2·epsilon.
    /// </summary>
    /// <param name="neighbours">For each left vertex, the right vertices next to it.</param>
    /// <param name="epsilon">From 0.0001 to 0.5.</param>
    /// <param name="seed">Seeds the random choices.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    public static double[][] PerfectMatching(
        IReadOnlyList<int[]> neighbours, double epsilon = 0.05, int seed = 0, CancellationToken cancellationToken = default)
    {
        RequireEpsilon(epsilon);
        SparseMatrix<float> edges = Lines(neighbours, nameof(neighbours), neighbours?.Count);
        for (int left = 0; left < edges.Count; left++)
        {
            if (edges.Length(left) == 0)
                throw new ArgumentException(
                    $"Left vertex {left} has no neighbour, so there is no perfect matching.", nameof(neighbours));
        }
        double[] values = Experts.Packing.PerfectMatching.Find(
            edges, epsilon, new(seed), new(1, () => cancellationToken.IsCancellationRequested));
        return [.. Enumerable.Range(0, edges.Count).Select(left => values[edges.Starts[left]..edges.Starts[left + 1]])];
    }

    private static double[] Optimise(
        IReadOnlyList<int[]> sets, IReadOnlyList<long>? weights, string name, RowSense sense, double epsilon,
        CancellationToken cancellation)
    {
        SparseMatrix<float> rows = Lines(sets, nameof(sets), null).Transpose(new());
        if (weights is not null && (weights.Count != sets.Count || weights.Any(weight => weight < 0)))
            throw new ArgumentException($"There must be one for each of the {sets.Count} sets, and none may be negative.", name);
        var problem = new Problem { VariableCount = sets.Count, Objective = new() };
        for (int set = 0; set < sets.Count; set++)
            problem.Objective.Add(Lit.Positive(set), (sense == RowSense.AtLeast ? 1 : -1) * (weights?[set] ?? 1));
        for (int element = 0; element < rows.Count; element++)
        {
            if (rows.Length(element) > 0)
                AddRow(problem, rows[element], sense, 1);
        }
        return Solve(problem, epsilon, cancellation)!;
    }

    private static double[]? Solve(Problem problem, double epsilon, CancellationToken cancellation)
    {
        RequireEpsilon(epsilon);
        BoundOutcome outcome = BoundRun.Solve(
            problem,
            new() { Method = BoundMethodKind.Young, Epsilon = epsilon, Stop = () => cancellation.IsCancellationRequested });
        cancellation.ThrowIfCancellationRequested();
        return outcome.Stop switch
        {
            BoundStop.Converged => Array.ConvertAll(outcome.Point[..problem.VariableCount], value => (double)value),
            BoundStop.Infeasible => null,
            _ => throw new ArithmeticException($"Single precision cannot reach an epsilon of {epsilon} on these sets."),
        };
    }

    private static void AddRow(Problem problem, ReadOnlySpan<int> sets, RowSense sense, int count)
    {
        foreach (int set in sets)
            problem.Terms.Add(Lit.Positive(set), 1);
        problem.EndRow(sense, count);
    }

    private static void RequireEpsilon(double epsilon)
    {
        if (epsilon is not (>= 0.0001 and <= 0.5))
            throw new ArgumentOutOfRangeException(nameof(epsilon), epsilon, "It must be from 0.0001 to 0.5.");
    }

    /// <summary>
    /// Without a width, the elements are renumbered in order of appearance, so that large numbers cost nothing.
    /// </summary>
    private static SparseMatrix<float> Lines(IReadOnlyList<int[]>? lists, string name, int? width)
    {
        ArgumentNullException.ThrowIfNull(lists, name);
        List<int> starts = [0], indices = [];
        Dictionary<int, int> places = [];
        foreach (int[] list in lists)
        {
            if (list is null || list.Any(index => index < 0 || index >= width) || list.Distinct().Count() < list.Length)
            {
                string range = width is null ? "from 0 up" : $"from 0 to {width - 1}";
                throw new ArgumentException($"Entry {starts.Count - 1} must list different numbers {range}.", name);
            }
            foreach (int index in list)
                indices.Add(width is not null ? index : places.TryAdd(index, places.Count) ? places.Count - 1 : places[index]);
            starts.Add(indices.Count);
        }
        return new(width ?? places.Count, [.. starts], [.. indices], []);
    }
}
