using Google.OrTools.Sat;

namespace BinaryIlp.Peers.Constraints;

/// <summary>The cheapest cycle through all nodes of a complete directed graph.</summary>
internal static class Tours
{
    /// <summary>Points in a square, at their rounded distances.</summary>
    public static Case InThePlane(int count, int seed)
    {
        var random = new Random(seed);
        (int X, int Y)[] points = [.. Enumerable.Range(0, count).Select(_ => (random.Next(1000), random.Next(1000)))];
        return Of($"tour {count}, seed {seed}", count, (from, to) =>
            (long)Math.Round(double.Hypot(points[from].X - points[to].X, points[from].Y - points[to].Y)));
    }

    /// <summary>
    /// An order of blocks in which the most frequent jumps fall through. A block has two to four targets, most nearby.
    /// </summary>
    public static Case Layout(int count, int seed)
    {
        var random = new Random(seed);
        var frequency = new long[count, count];
        for (int block = 0; block < count; block++)
        {
            for (int jump = random.Next(2, 5); jump > 0; jump--)
            {
                int target = random.Next(5) == 0 ? random.Next(count) : Math.Clamp(block + random.Next(-4, 6), 0, count - 1);
                frequency[block, target] += random.Next(1, 1000);
            }
        }
        return Of($"layout {count}, seed {seed}", count, (from, to) => to == 0 ? 0 : -frequency[from, to]);
    }

    private static Case Of(string name, int count, Func<int, int, long> cost)
    {
        int[] nodes = [.. Enumerable.Range(0, count)];
        (int From, int To)[] arcs = [.. nodes.SelectMany(from => nodes.Where(to => to != from), (from, to) => (from, to))];
        return new(name, ForCpSat, ("AddCircuit", () => Build(isLazy: false)), ("AddLazy", () => Build(isLazy: true)));

        CpModel ForCpSat()
        {
            var model = new CpModel();
            BoolVar[] used = Array.ConvertAll(arcs, _ => model.NewBoolVar(""));
            CircuitConstraint circuit = model.AddCircuit();
            foreach (((int from, int to), BoolVar variable) in arcs.Zip(used))
                circuit.AddArc(from, to, variable);
            model.Minimize(LinearExpr.WeightedSum(used, arcs.Select(arc => cost(arc.From, arc.To))));
            return model;
        }

        Model Build(bool isLazy)
        {
            var model = new Model();
            var used = new Variable[count, count];
            foreach ((int from, int to) in arcs)
                used[from, to] = model.NewVariable();
            model.Minimize(LinearExpression.Sum(arcs, arc => cost(arc.From, arc.To) * used[arc.From, arc.To]));
            if (!isLazy)
            {
                model.AddCircuit(arcs.Select(arc => (arc.From, arc.To, used[arc.From, arc.To])));
                return model;
            }
            foreach (int node in nodes)
            {
                model.AddExactlyOne(nodes.Where(to => to != node).Select(to => used[node, to]));
                model.AddExactlyOne(nodes.Where(from => from != node).Select(from => used[from, node]));
            }
            model.AddLazy(candidate => Cycles(nodes, (from, to) => from != to && candidate[used[from, to]])
                .Where(cycle => cycle.Count < count)
                .Select(cycle => LinearExpression.Sum(
                    cycle.SelectMany(from => cycle.Where(to => to != from), (from, to) => used[from, to])) <= cycle.Count - 1));
            return model;
        }
    }

    private static IEnumerable<List<int>> Cycles(int[] nodes, Func<int, int, bool> isUsed)
    {
        HashSet<int> seen = [];
        foreach (int first in nodes.Where(node => !seen.Contains(node)))
        {
            List<int> cycle = [];
            for (int node = first; seen.Add(node); node = Array.Find(nodes, to => isUsed(cycle[^1], to)))
                cycle.Add(node);
            yield return cycle;
        }
    }
}
