using BinaryIlp.BranchAndBound.Bounds;

namespace BinaryIlp.BranchAndBound;

/// <summary>On a covering model, lets <see cref="LargeModelSearch"/> find covers from the experts' multipliers.</summary>
internal sealed class CoverHeuristic<T>(Stage<T> stage, Worker worker) : Search<T>(stage, worker, "cover")
    where T : struct, IExact<T>
{
    private LargeModelSearch? search;
    private bool[]? offered;

    public static bool Suits(Stage<T> stage) =>
        stage.HasObjective && stage.CutoffRow.Largest < 1 << 30 && stage.Instance.VariableCount > 100
        && stage.Instance.Rows.TrueForAll(row => row.IsClause && !Array.Exists(row.Literals, Lit.IsNegated));

    public override void Run(long until)
    {
        search ??= new(ToProblem(), Stage.Request.Seed, threads: 1, () => Worker.Interruption() is not null);
        long before = search.Work;
        search.Run(until - Worker.Used);
        if (search.Solution != offered)
            Offer(offered = search.Solution!);
        if (Proof is null && search.Bound is { } bound)
            Bound = new(T.From(bound), 0, 0);
        IsFinished = search.IsFinished;
        Worker.Spend(search.Work - before);
    }

    private Problem ToProblem()
    {
        var problem = new Problem { VariableCount = Stage.Instance.VariableCount, Objective = new() };
        for (int v = 0; v < problem.VariableCount; v++)
            problem.Objective.Add(Lit.Positive(v), Stage.Instance.Cost[v].Big);
        foreach (Row<T> row in Stage.Instance.Rows)
        {
            foreach (int literal in row.Literals)
                problem.Terms.Add(literal, 1L);
            problem.EndRow(RowSense.AtLeast, 1);
            Worker.Spend(4L * row.Length);
        }
        return problem;
    }
}
