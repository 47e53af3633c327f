namespace BinaryIlp.BranchAndBound;

/// <summary>Looks for a solution under the cutoff by conflict-driven search, until it refutes the cutoff.</summary>
internal sealed class ConflictSearch<T>(Stage<T> stage, Worker worker, bool learnRows, int variant)
    : Search<T>(stage, worker, learnRows ? "rows" : "clauses")
    where T : struct, IExact<T>
{
    private ConflictSolver<T>? solver;
    private Row<T>? cutoff;
    private int cutoffReference, rowsTaken;

    public double Glue => solver?.Glue ?? double.PositiveInfinity;

    public override void Run(long until)
    {
        solver ??= Create();
        if (cutoff != Stage.CutoffRow && Stage.CutoffRow.Degree > 0)
            cutoffReference = solver.SetCutoff(cutoff = Stage.CutoffRow, cutoffReference);
        solver.Guide = Stage.Incumbent;
        solver.TakeUnitsFromStage();
        for (; rowsTaken < Stage.SharedRows.Count; rowsTaken++)
        {
            if (Stage.SharedRows[rowsTaken].Source != this && (learnRows || Stage.SharedRows[rowsTaken].Row.IsClause))
                solver.Add(Stage.SharedRows[rowsTaken].Row);
        }

        ConflictResult result = solver.Run(until);
        if (result == ConflictResult.Satisfied)
            Solution = solver.ToSolution();
        Refuted = result == ConflictResult.Refuted;
        solver.GiveUnits(Units);
    }

    public override void Retire() => solver?.Retire();

    private ConflictSolver<T> Create()
    {
        var created = new ConflictSolver<T>(Stage, Worker, Proof, learnRows, startStable: variant % 2 == 1) { ShortClauses = Rows };
        VariableOrder order = created.Propagator.Order;
        var random = new RandomSource(Stage.Request.Seed + (1000L * variant));
        for (int v = 0; v < Stage.Instance.VariableCount; v++)
        {
            // Dear variables are decided first, and false, so the first solution is a cheap one.
            double dearness = T.Ratio(Stage.Instance.Cost[v], Exact.Max<T>(Stage.CutoffRow.Largest, 1));
            double noise = variant > 0 || Stage.Request.Seed != 0 ? random.NextFraction() : 0;
            order.Bump(v, (1e-3 * (dearness + noise)) + (10 * Stage.PriorityRank(v)));
        }
        foreach (int literal in Stage.Hint)
            order.Prefer(literal);
        return created;
    }
}
