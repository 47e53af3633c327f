using BinaryIlp.BranchAndBound;

namespace BinaryIlp.Graphs;

/// <summary>
/// No directed cycle: on each cycle, Σ (1 − x) ≥ 1. With 1 − x as the length of an arc, the rows that a point violates are the
/// cycles shorter than 1, which Dijkstra's algorithm finds.
/// </summary>
internal sealed class Acyclic(Arc[] arcs, int? condition) : Graph(arcs, condition)
{
    public override string Kind => "acyclic";

    public override long Reject(bool[] candidate, Problem rows) =>
        IsOff(candidate) ? 1 : ForbidShortCycles(arc => Lit.IsTrue(arc.Literal, candidate) ? 0 : 1, 1, rows);

    public override long Cut(double[] point, Problem rows) =>
        ForbidShortCycles(arc => 1 - ValueOf(arc.Literal, point), 1 - LeastViolation - Excuse(point), rows);

    public override void SpellOut(Problem problem, List<bool>? solution) => SpellOutOrder(problem, Arcs, _ => null, solution);

    /// <summary>
    /// Forbids a shortest cycle through each node that is on none of those before. Lengths of 0 and 1 are exact.
    /// </summary>
    private long ForbidShortCycles(Func<Arc, double> length, double limit, Problem rows)
    {
        Arc[][] leaving = ByNode(Arcs.Where(arc => length(arc) < limit), arc => arc.From);
        int[] component = StrongComponents.Of(leaving), reachedFrom = new int[NodeCount];
        (var last, var isCovered) = (new Arc[NodeCount], new bool[NodeCount]);
        PriorityQueue<Arc, (double Length, int Arcs, int Serial)> queue = new();
        long work = (20L * Arcs.Length) + (40L * NodeCount);
        for (int source = 0, serial = 0; source < NodeCount; source++)
        {
            queue.Clear();
            if (!isCovered[source])
                Expand(source, 0, 0);
            while (reachedFrom[source] != source + 1 && queue.TryDequeue(out Arc arc, out var path))
            {
                if (reachedFrom[arc.To] == source + 1)
                    continue;
                (reachedFrom[arc.To], last[arc.To]) = (source + 1, arc);
                Expand(arc.To, path.Length, path.Arcs);
            }
            if (reachedFrom[source] != source + 1)
                continue;
            int node = source;
            do
            {
                rows.Terms.Add(last[node].Literal ^ 1, 1);
                (isCovered[node], node) = (true, last[node].From);
            }
            while (node != source);
            EndClause(rows);

            void Expand(int from, double distance, int count)
            {
                work += 30L * leaving[from].Length;
                foreach (Arc next in leaving[from])
                {
                    if (component[next.To] == component[from] && distance + length(next) < limit)
                        queue.Enqueue(next, (distance + length(next), count + 1, serial++));
                }
            }
        }
        return work;
    }
}
