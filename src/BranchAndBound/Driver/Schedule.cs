using BinaryIlp.Projection;

namespace BinaryIlp.BranchAndBound;

/// <summary>
/// Says whose turn it is. Each search has a share of the work, and the turn goes to the one that is furthest behind on
/// its share. Shares follow progress, and only counted work enters, never the clock.
/// </summary>
internal sealed class Schedule<T>
    where T : struct, IExact<T>
{
    private const long ShortestTurn = 30_000, LongestTurn = 4_000_000;

    private readonly Stage<T> stage;
    private readonly Worker worker;
    private readonly ThreadTeam? team;
    private readonly List<Entry> entries = [];
    private readonly SearchTree<T> tree;
    private long spent;
    private double now;

    public Schedule(Stage<T> stage, Worker worker, ThreadTeam? team, Schedule<T>? previous)
    {
        (this.stage, this.worker, this.team, tree) = (stage, worker, team, new(stage));
        spent = previous?.spent ?? 0;
        if (stage.Instance.Rows.Count == 0)
            return;
        bool auto = stage.Request.Relaxation == RelaxationKind.Auto;
        int threads = team?.Size ?? 1;
        if (stage.Uses(Techniques.Components) && stage.Instance.Budget is null && ComponentSearch<T>.Split(stage.Instance, worker) is { Count: > 0 } parts)
            Add(own => new ComponentSearch<T>(stage, own, parts), 10);
        if (auto && stage.Uses(Techniques.Cores) && stage.HasObjective)
            Add(own => new CoreSearch<T>(stage, own), 1);
        if (auto && stage.Uses(Techniques.ConflictSearch))
        {
            Add(own => new ConflictSearch<T>(stage, own, learnRows: false, 0), 1);
            if (stage.Uses(Techniques.CuttingPlanesLearning))
                Add(own => new ConflictSearch<T>(stage, own, learnRows: true, 0), 1);
        }
        if (stage.Uses(Techniques.Tree) || !entries.Exists(entry => entry.Search is CoreSearch<T> or ConflictSearch<T>))
        {
            Add(own => new RootSearch<T>(stage, own), 2);
            for (int crew = 0; crew < threads; crew++)
                tree.Crews.Add((TreeSearch<T>)Add(own => new TreeSearch<T>(stage, own, tree, worker.ProofFor(stage.Instance.Origin)), 2));
        }
        if (stage.Uses(Techniques.LocalSearch))
            Add(own => new LocalSearch<T>(stage, own), 0.3);
        if (stage.Uses(Techniques.ExpertsStart) && CoverHeuristic<T>.Suits(stage))
            Add(own => new CoverHeuristic<T>(stage, own), 0.3);
        if (stage.Uses(Techniques.Dives))
            Add(own => new DiveSearch<T>(stage, own), 0.3);
        if (auto && stage.Uses(Techniques.SubModels) && stage.HasObjective)
            Add(own => new SubModelSearch<T>(stage, own), 0.3);
    }

    /// <summary>A restart throws the tree away, which is a loss once a good part of it is closed.</summary>
    public bool AllowsRestart => tree.ClosedShare < 0.3 && !(entries[0].Search is ComponentSearch<T> { IsReady: true } && entries[0].Spent < 20 * LongestTurn);

    public List<Search<T>> Choose()
    {
        List<Search<T>> turn = [];
        while (turn.Count < (team?.Size ?? 1))
        {
            Entry? next = null;
            foreach (Entry entry in entries)
            {
                if (entry.Search.IsReady && !turn.Contains(entry.Search) && (next is null || entry.Clock < next.Clock))
                    next = entry;
            }
            if (next is null)
                break;

            // A search that was not ready does not get its lost time back.
            next.Clock = Math.Max(next.Clock, now);
            now = turn.Count == 0 ? next.Clock : now;
            turn.Add(next.Search);
        }
        return turn.Count > 0 ? turn : throw new InvalidOperationException("A defect in the solver: no search can go on.");
    }

    public void Run(List<Search<T>> turn)
    {
        long length = Math.Clamp(spent / 16, ShortestTurn, LongestTurn), before = worker.Used;
        if (team is null)
        {
            long t0 = System.Diagnostics.Stopwatch.GetTimestamp();
            try { turn[0].Run(before + length); }
            finally { if (Trace.On && !worker.IsOffTheRecord) Trace.Add(turn[0].Name, worker.Used - before, System.Diagnostics.Stopwatch.GetTimestamp() - t0); }
            Charge(turn[0], worker.Used - before);
            return;
        }

        _ = stage.Occurrences;
        foreach (Search<T> search in turn)
            search.Worker.Limit = (worker.Limit - worker.Used) / turn.Count;
        try
        {
            team.Run(turn.ConvertAll<Action>(search => () => search.Run(length)));
        }
        finally
        {
            foreach (Search<T> search in turn)
            {
                Charge(search, search.Worker.Used);
                worker.Absorb(search.Worker);
            }
        }
    }

    public void Retire()
    {
        foreach (Entry entry in entries)
        {
            entry.Search.Retire();
            if (team is not null)
                worker.Absorb(entry.Search.Worker);
        }
    }

    private Search<T> Add(Func<Worker, Search<T>> create, double share)
    {
        Search<T> search = create(team?.Fork(entries.Count) ?? worker);
        if (Trace.Only is null || worker.IsOffTheRecord || search is ComponentSearch<T> || Trace.Only.Contains(search.Name))
            entries.Add(new(search) { Share = share });
        return search;
    }

    private void Charge(Search<T> search, long work)
    {
        Entry entry = entries.Find(candidate => candidate.Search == search)!;
        entry.Clock += (work + 1000) / entry.Share;
        entry.Spent += work;
        spent += work;
    }

    private sealed class Entry(Search<T> search)
    {
        public Search<T> Search { get; } = search;

        public double Share { get; set; }

        /// <summary>The work that it has had, each part divided by its share at the time.</summary>
        public double Clock { get; set; }

        public long Spent { get; set; }
    }
}

internal static class Trace
{
    public static readonly bool On = Tune.Get("TRACE", 0) > 0;
    public static readonly string? Only = Environment.GetEnvironmentVariable("T_ONLY");
    private static readonly Dictionary<string, (long, long)> Totals = [];
    public static void Add(string name, long work, long ticks) { (long w, long t) = Totals.GetValueOrDefault(name); Totals[name] = (w + work, t + ticks); }
    public static void Dump() { foreach ((string k, (long w, long t)) in Totals) Console.Error.WriteLine($"  {k,-10} work {w / 1e6,9:F1}M  ms {t / 1e6,8:F1}  ns/unit {(double)t / Math.Max(1, w):F2}"); Totals.Clear(); }
}
