namespace BinaryIlp.BranchAndBound;

/// <summary>
/// No solution under the cutoff costs less than <paramref name="Value"/>. In a proof, the row <paramref name="RowId"/>
/// plus <paramref name="Scale"/> times any lower cutoff is violated at the root.
/// </summary>
internal readonly record struct ProvenBound<T>(T Value, long RowId, T Scale)
    where T : struct, IExact<T>;

/// <summary>
/// One of the searches that take turns on a stage. During a turn it only reads the stage, and leaves what it finds in
/// its own properties for the driver to collect; that is what lets turns run side by side and still repeat exactly.
/// </summary>
internal abstract class Search<T>(Stage<T> stage, Worker worker, string name)
    where T : struct, IExact<T>
{
    public string Name { get; } = name;

    public Worker Worker { get; } = worker;

    /// <summary>Whether there is something to do now.</summary>
    public virtual bool IsReady => !IsFinished;

    /// <summary>Work that the next turn must do in one piece. The schedule has the search wait for it beforehand.</summary>
    public long UpcomingWork { get; protected set; }

    public bool IsFinished { get; protected set; }

    /// <summary>No solution is under the cutoff, and in the proof unit propagation shows it.</summary>
    public bool Refuted { get; protected set; }

    public bool[]? Solution { get; protected set; }

    public ProvenBound<T>? Bound { get; protected set; }

    /// <summary>Literals that hold in every solution under the cutoff. The proof has each as a row.</summary>
    public List<int> Units { get; } = [];

    /// <summary>Rows for the other searches. They stay in the proof.</summary>
    public List<Row<T>> Rows { get; } = [];

    protected Stage<T> Stage { get; } = stage;

    protected ProofWriter? Proof { get; } = worker.ProofFor(stage.Instance.Origin);

    /// <summary>Works until about when the worker's count reaches <paramref name="until"/>, or there is news.</summary>
    public abstract void Run(long until);

    /// <summary>Called after a turn while nothing else runs, so it may write to the stage.</summary>
    public virtual void Publish()
    {
    }

    /// <summary>Called when the stage is abandoned, to take rows out of the proof.</summary>
    public virtual void Retire()
    {
    }

    public void ClearFindings()
    {
        (Solution, Bound) = (null, null);
        Units.Clear();
        Rows.Clear();
    }

    /// <summary>Keeps a solution of the stage's rows if it is the best so far.</summary>
    protected bool Offer(bool[] values)
    {
        T cost = Stage.Instance.CostOf(values);
        Worker.Count(2L * values.Length);
        bool better = cost <= Stage.Cutoff && (Solution is null || cost < Stage.Instance.CostOf(Solution));
        if (better)
            Solution = values;
        return better;
    }
}
