using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Work;

namespace BinaryIlp.BranchAndBound.Scheduling;

/// <summary>
/// Says whose turn it is: the search that is furthest behind on its share of the work, or one for each thread. Only
/// counted work enters, never the clock.
/// </summary>
/// <param name="size">A measure of the model, to which the work of setting a search up is proportional.</param>
internal sealed class Schedule<T>(long size, Func<T> cutoff, ThreadContext context, ThreadTeam? team)
    where T : struct, IExact<T>
{
    private const long ShortestTurn = 30_000, LongestTurn = 8_000_000, SetUpWorkPerSize = 20;

    private readonly List<Standing<T>> all = [], turn = [];
    private double now;

    /// <summary>All work so far, which sets the length of a turn.</summary>
    public long Spent { get; set; }

    public bool AllowsRestart => !all.Exists(standing => standing.Search.OpposesRestart(standing));

    public bool HasReadySearch => all.Exists(standing => standing.Search.IsReady);

    public int Threads => team?.Size ?? 1;

    /// <summary>The context for the search that is added next.</summary>
    public ThreadContext NextContext => team?.Fork(all.Count) ?? context;

    public bool Has(SearchKind kind) => all.Exists(standing => standing.Search.Kind == kind);

    /// <summary>
    /// Each search after the first waits until about its cost of setting up has been spent, which easy models never pay.
    /// </summary>
    public void Add(TurnTaker<T> search)
    {
        all.Add(new(search, all, size, cutoff));
        all[^1].Clock = all.Count == 1 ? 0 : SetUpWorkPerSize * size / search.Share(all[^1]);
    }

    /// <summary>Chooses the searches of the next turn. Until the next call, they are <see cref="Run"/> and reviewed.</summary>
    public List<TSearch> Choose<TSearch>()
        where TSearch : TurnTaker<T>
    {
        turn.Clear();
        while (turn.Count < Threads)
        {
            Standing<T>? next = null;
            foreach (Standing<T> standing in all)
            {
                if ((next is null || Due(standing) < Due(next)) && standing.Search.IsReady && !turn.Contains(standing))
                    next = standing;
            }
            if (next is null)
                break;

            // A search that was not ready does not get its lost time back.
            next.Clock = Math.Max(next.Clock, now);
            now = turn.Count == 0 ? next.Clock : now;
            turn.Add(next);
        }
        return turn.Count > 0
            ? turn.ConvertAll(standing => (TSearch)standing.Search)
            : throw new InvalidOperationException("A defect in the solver: no search can go on.");
    }

    public void Run()
    {
        long length = Math.Clamp(Spent / 32, ShortestTurn, LongestTurn), before = context.Used;
        if (team is null)
        {
            turn[0].Search.Run(before + length);
            Charge(turn[0], context.Used - before);
            return;
        }
        foreach (Standing<T> standing in turn)
            standing.Search.Context.Limit = (context.Limit - context.Used) / turn.Count;
        try
        {
            team.Run(turn.ConvertAll<Action>(standing => () => standing.Search.Run(length)));
        }
        finally
        {
            foreach (Standing<T> standing in turn)
            {
                Charge(standing, standing.Search.Context.Used);
                context.Absorb(standing.Search.Context);
            }
        }
    }

    /// <summary>Notes what the turn's searches found, before their findings are cleared.</summary>
    public void Review() => turn.ForEach(standing => standing.NoteTurn());

    public void Retire()
    {
        foreach (Standing<T> standing in all)
        {
            standing.Search.Retire();
            if (team is not null)
                context.Absorb(standing.Search.Context);
        }
    }

    private static double Due(Standing<T> standing) =>
        standing.Clock + (standing.Search.UpcomingWork == 0 ? 0 : standing.Search.UpcomingWork / standing.Search.Share(standing));

    private void Charge(Standing<T> standing, long work)
    {
        standing.Spent += work;
        standing.Clock += (work + 1000) / standing.Search.Share(standing);
        Spent += work;
    }
}
