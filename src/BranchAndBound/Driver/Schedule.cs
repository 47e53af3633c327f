namespace BinaryIlp.BranchAndBound;

/// <summary>
/// Says whose turn it is: the search that is furthest behind on its share of the work, or one for each thread. Only
/// counted work enters, never the clock.
/// </summary>
internal sealed class Schedule<T>
    where T : struct, IExact<T>
{
    private const long ShortestTurn = 30_000, LongestTurn = 8_000_000, SetUpWorkPerSize = 20;

    private readonly Stage<T> stage;
    private readonly Worker worker;
    private readonly ThreadTeam? team;
    private readonly List<Seat<T>> seats = [], turn = [];
    private readonly SearchTree<T> tree;
    private readonly Shares<T> shares;
    private long spent;
    private double now;

    public Schedule(Stage<T> stage, Worker worker, ThreadTeam? team, Schedule<T>? previous)
    {
        (this.stage, this.worker, this.team, tree) = (stage, worker, team, new(stage));
        shares = new(stage, tree, seats);
        spent = previous?.spent ?? 0;
        if (stage.Instance.Rows.Count == 0)
            return;
        bool auto = stage.Request.Relaxation == RelaxationKind.Auto;
        if (stage.Uses(Techniques.Components) && stage.Instance.Budget is null
            && ComponentSearch<T>.Split(stage.Instance, worker) is { Count: > 0 } parts)
        {
            Add(new ComponentSearch<T>(stage, NextWorker, parts));
        }
        if (auto)
            AddConflictSearches();
        if (stage.Uses(Techniques.Tree) || !seats.Exists(seat => seat.Search is CoreSearch<T> or ConflictSearch<T>))
        {
            Add(new RootSearch<T>(stage, NextWorker));
            for (int crew = 0; crew < Threads; crew++)
            {
                tree.Crews.Add(new(stage, NextWorker, tree, worker.ProofFor(stage.Instance.Origin)));
                Add(tree.Crews[^1]);
            }
        }
        bool isCover = stage.Uses(Techniques.ExpertsStart) && CoverHeuristic<T>.Suits(stage);
        if (isCover)
            Add(new CoverHeuristic<T>(stage, NextWorker));
        if (stage.Uses(Techniques.LocalSearch) && !isCover)
            Add(new LocalSearch<T>(stage, NextWorker));
        if (stage.Uses(Techniques.Dives))
            Add(new DiveSearch<T>(stage, NextWorker));
        if (auto && stage.Uses(Techniques.SubModels) && stage.HasObjective && !isCover)
            Add(new SubModelSearch<T>(stage, NextWorker));
    }

    /// <summary>A restart throws the tree away, which is a loss once a good part of it is closed.</summary>
    public bool AllowsRestart =>
        tree.ClosedShare < 0.3 && !(seats[0].Search is ComponentSearch<T> { IsReady: true } && seats[0].Spent < 10 * LongestTurn);

    private int Threads => team?.Size ?? 1;

    private Worker NextWorker => team?.Fork(seats.Count) ?? worker;

    public List<Search<T>> Choose()
    {
        turn.Clear();
        while (turn.Count < Threads)
        {
            Seat<T>? next = null;
            foreach (Seat<T> seat in seats)
            {
                if ((next is null || Due(seat) < Due(next)) && seat.Search.IsReady && !turn.Contains(seat))
                    next = seat;
            }
            if (next is null)
                break;

            // A search that was not ready does not get its lost time back.
            next.Clock = Math.Max(next.Clock, now);
            now = turn.Count == 0 ? next.Clock : now;
            turn.Add(next);
        }
        return turn.Count > 0
            ? turn.ConvertAll(seat => seat.Search)
            : throw new InvalidOperationException("A defect in the solver: no search can go on.");
    }

    /// <summary>Runs the searches that <see cref="Choose"/> returned.</summary>
    public void Run()
    {
        long length = Math.Clamp(spent / 32, ShortestTurn, LongestTurn), before = worker.Used;
        if (team is null)
        {
            turn[0].Search.Run(before + length);
            Charge(turn[0], worker.Used - before);
            return;
        }

        _ = stage.Occurrences;
        foreach (Seat<T> seat in turn)
            seat.Search.Worker.Limit = (worker.Limit - worker.Used) / turn.Count;
        try
        {
            team.Run(turn.ConvertAll<Action>(seat => () => seat.Search.Run(length)));
        }
        finally
        {
            foreach (Seat<T> seat in turn)
            {
                Charge(seat, seat.Search.Worker.Used);
                worker.Absorb(seat.Search.Worker);
            }
        }
    }

    /// <summary>Notes what the turn's searches found, before their findings are cleared.</summary>
    public void Review()
    {
        foreach (Seat<T> seat in turn)
        {
            seat.NoteBound(seat.Search switch
            {
                RootSearch<T> root => root.OwnBound,
                CoreSearch<T> cores => cores.OwnBound,
                _ => seat.Search.Bound?.Value ?? 0,
            });
            if (seat.Search.Solution is not null)
                seat.SpentAtSuccess = seat.Spent;
        }
    }

    public void Retire()
    {
        foreach (Seat<T> seat in seats)
        {
            seat.Search.Retire();
            if (team is not null)
                worker.Absorb(seat.Search.Worker);
        }
    }

    /// <summary>
    /// Cores learn clauses, so with an objective the plain search learns rows. Without one, there is a search for each
    /// way of learning that makes a difference, and at least one for each thread.
    /// </summary>
    private void AddConflictSearches()
    {
        bool cores = stage.Uses(Techniques.Cores) && stage.HasObjective;
        if (cores)
            Add(new CoreSearch<T>(stage, NextWorker));
        if (!stage.Uses(Techniques.ConflictSearch))
            return;
        bool rows = stage.Uses(Techniques.CuttingPlanesLearning)
            && (stage.HasObjective || stage.Instance.Rows.Exists(row => !row.IsClause));
        if (rows)
            Add(new ConflictSearch<T>(stage, NextWorker, learnRows: true, 0));
        for (int variant = 0; variant < Math.Max(rows && cores ? 0 : 1, Threads - (rows ? 1 : 0) - (cores ? 1 : 0)); variant++)
            Add(new ConflictSearch<T>(stage, NextWorker, learnRows: false, variant));
    }

    /// <summary>Each search after the first waits until about its cost of setting up has been spent, which easy models never pay.</summary>
    private void Add(Search<T> search)
    {
        var seat = new Seat<T>(search);
        seat.Clock = seats.Count == 0 ? 0 : SetUpWorkPerSize * shares.Size / shares.Of(seat);
        seats.Add(seat);
    }

    private double Due(Seat<T> seat) =>
        seat.Search.UpcomingWork == 0 ? seat.Clock : seat.Clock + (seat.Search.UpcomingWork / shares.Of(seat));

    private void Charge(Seat<T> seat, long work)
    {
        seat.Spent += work;
        seat.Clock += (work + 1000) / shares.Of(seat);
        spent += work;
    }
}
