using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Work;

namespace BinaryIlp.BranchAndBound.Scheduling;

internal enum SearchKind
{
    /// <summary>It may never end a solve.</summary>
    FindsSolutions,

    /// <summary>It finds a solution under the cutoff or refutes that, and has no bound to show until then.</summary>
    Refutes,

    /// <summary>It ends a solve too, and competes with other methods on its bound.</summary>
    RaisesBound,
}

/// <summary>All that the schedule knows of a search: what kind it is, and how it is doing.</summary>
internal abstract class TurnTaker<T>(string name, SearchKind kind, ThreadContext context)
    where T : struct, IExact<T>
{
    public string Name { get; } = name;

    public SearchKind Kind { get; } = kind;

    public ThreadContext Context { get; } = context;

    /// <summary>Searches of one method, such as the threads of a tree, pool their bounds.</summary>
    public virtual string Method => Name;

    /// <summary>Whether there is something to do now.</summary>
    public virtual bool IsReady => !IsFinished;

    public bool IsFinished { get; protected set; }

    /// <summary>Work that the next turn must do in one piece. The schedule has the search wait for it beforehand.</summary>
    public long UpcomingWork { get; protected set; }

    /// <summary>The best bound that it has proven by itself, even if a better one is known.</summary>
    public abstract T OwnBound { get; }

    /// <summary>Whether its last turn found a better solution.</summary>
    public abstract bool HasSucceeded { get; }

    /// <summary>How much of the work it deserves now: 1 is modest, and <see cref="Shares.Leading"/> is a favourite's.</summary>
    public abstract double Share(Standing<T> standing);

    /// <summary>Whether it would lose much if the model were presolved again now.</summary>
    public virtual bool OpposesRestart(Standing<T> standing) => false;

    /// <summary>Works until about when the context's count reaches <paramref name="until"/>, or there is news.</summary>
    public abstract void Run(long until);

    /// <summary>Called when the search is abandoned, to take rows out of the proof.</summary>
    public virtual void Retire() { }
}

internal static class Shares
{
    public const double Leading = 8, Lagging = 0.4;
}
