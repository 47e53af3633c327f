namespace BinaryIlp.Tests.Api;

/// <summary>
/// Models large enough that lazy rows arrive while every search runs, against dynamic programs over sets of nodes.
/// </summary>
public class TourTests
{
    private const int Count = 11;

    private static readonly int[] Nodes = [.. Enumerable.Range(0, Count)];

    private static readonly (int From, int To)[] Pairs =
        [.. Nodes.SelectMany(from => Nodes.Where(to => to != from), (from, to) => (from, to))];

    [Fact]
    public void The_tour_is_the_shortest() => Seeded.ForAll(30, random =>
    {
        (int X, int Y)[] points = [.. Nodes.Select(node => ((300 * (node % 3)) + random.Next(100), random.Next(100)))];
        int Length(int from, int to) => Math.Abs(points[from].X - points[to].X) + Math.Abs(points[from].Y - points[to].Y);
        var shortest = new int[1 << Count, Count];
        for (int set = 3; set < 1 << Count; set += 2)
        {
            foreach (int last in Members(set - 1))
            {
                int before = set - (1 << last);
                shortest[set, last] =
                    Members(before == 1 ? 1 : before - 1).Min(node => shortest[before, node] + Length(node, last));
            }
        }

        var model = new Model();
        (int From, int To, Variable IsUsed)[] arcs = [.. Pairs.Select(pair => (pair.From, pair.To, model.NewVariable()))];
        model.Minimize(LinearExpression.Sum(arcs, arc => Length(arc.From, arc.To) * arc.IsUsed));
        if (random.Next(2) == 0)
            model.AddCircuit(arcs);
        else
            AddLazyCircuit(model, arcs);
        Result result = Solve(model, random);
        Assert.Equal(Nodes.Skip(1).Min(last => shortest[(1 << Count) - 1, last] + Length(last, 0)), result.Objective);
    });

    [Fact]
    public void The_acyclic_arcs_are_the_heaviest() => Seeded.ForAll(20, random =>
    {
        var model = new Model();
        (int From, int To, int Weight, Variable IsKept)[] arcs =
            [.. Pairs.Where(_ => random.Next(3) == 0).Select(pair =>
                (pair.From, pair.To, random.Next(1, 20), model.NewVariable()))];
        var heaviest = new int[1 << Count];
        for (int set = 1; set < heaviest.Length; set++)
        {
            heaviest[set] = Members(set).Max(last =>
                heaviest[set - (1 << last)] + arcs.Where(arc => arc.To == last && (set >> arc.From & 1) == 1).Sum(arc =>
                    arc.Weight));
        }
        model.AddAcyclic(arcs.Select(arc => (arc.From, arc.To, arc.IsKept)));
        model.Maximize(LinearExpression.Sum(arcs, arc => arc.Weight * arc.IsKept));
        Assert.Equal(heaviest[^1], Solve(model, random).Objective);
    });

    [Fact]
    public void A_rejected_candidate_does_not_restart_the_search()
    {
        var model = new Model();
        Variable[] x = model.NewVariables(40);
        model.AddExactly(20, x);
        int calls = 0;
        model.AddLazy(candidate => ++calls > 30 ? [] : [LinearExpression.Sum(x.Where(one => candidate[one])) <= 19]);
        Result result = model.Solve();
        Assert.Equal((SolveStatus.Optimal, 31, 1), (result.Status, calls, result.Statistics["presolve.runs"]));
    }

    private static IEnumerable<int> Members(int set) => Nodes.Where(node => (set >> node & 1) == 1);

    private static Result Solve(Model model, Random random)
    {
        Relaxation relaxation = random.GetItems([Relaxation.Auto, Relaxation.Auto, Relaxation.Reflect], 1)[0];
        Result result = model.Solve(new() { Relaxation = relaxation, Threads = random.Next(1, 4), Seed = random.Next(9) });
        Assert.Equal(SolveStatus.Optimal, result.Status);
        return result;
    }

    private static void AddLazyCircuit(Model model, (int From, int To, Variable IsUsed)[] arcs)
    {
        int thread = Environment.CurrentManagedThreadId;
        foreach (var around in arcs.GroupBy(arc => arc.From).Concat(arcs.GroupBy(arc => arc.To)))
            model.AddExactlyOne(around.Select(arc => arc.IsUsed));
        model.AddLazy(candidate =>
        {
            Assert.Equal(thread, Environment.CurrentManagedThreadId);
            HashSet<int> cycle = [];
            for (int node = 0; cycle.Add(node);)
                node = arcs.Single(arc => arc.From == node && candidate[arc.IsUsed]).To;
            var leaving = arcs.Where(arc => cycle.Contains(arc.From) && !cycle.Contains(arc.To));
            return cycle.Count == Count ? [] : [LinearExpression.Sum(leaving, arc => arc.IsUsed) >= 1];
        });
    }
}
