using System.Numerics;
using BinaryIlp.BranchAndBound.BoundLearning;
using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Integers;
using BinaryIlp.BranchAndBound.Work;

namespace BinaryIlp.BranchAndBound.Entry;

/// <summary>
/// Lets the searches over integers take turns. It runs beside the engine over bits, whose presolve would take the integers apart;
/// the two share the best solution and the bound.
/// </summary>
internal sealed class IntegerEngine<T>
    where T : struct, IExact<T>
{
    private readonly IntegerModel integers;
    private readonly IntegerStage stage;
    private readonly ModelLink<T> model;
    private readonly CheckedAnswer answer;
    private readonly BitProof? proof;
    private readonly int bitCount;
    private bool[]? bestSeen;

    public IntegerEngine(IntegerModel integers, int bitCount, SolveRequest request, ThreadContext context, ModelLink<T> model,
        CheckedAnswer answer)
    {
        (this.integers, this.bitCount, this.model, this.answer, stage) =
            (integers, bitCount, model, answer, new(integers, request));
        proof = context.Log is null ? null : new(context.Log, integers.Variables);
        stage.Schedule = new(integers.Size, () => stage.Cutoff - stage.LeastCost, context, model.Threads);
        context.Statistics[Counter.IntegerVariables] = integers.Variables.Count(variable => !variable.IsBit) - 1;
        SearchList.AddAll(stage);
    }

    /// <summary>Nothing is under the cutoff.</summary>
    public bool IsFinished { get; private set; }

    public bool IsReady => stage.Schedule.HasReadySearch;

    public void Step()
    {
        TakeAnswer();
        List<IntegerSearch> turn = stage.Schedule.Choose<IntegerSearch>();
        stage.Schedule.Run();
        stage.Schedule.Review();
        foreach (IntegerSearch search in turn)
        {
            foreach ((AtLeast bound, long id) in search.Bounds)
            {
                if (stage.Add(bound, id) && bound.View == stage.Objective && stage.HasObjective)
                    model.RaiseBound(integers.Offset + ((BigInteger)integers.Unit * bound.Value),
                        proof?.Sum([(id, integers.Unit)]) ?? 0);
            }
            search.Bounds.Clear();
        }
        IntegerSearch? finder = turn.Where(search => search.Solution is not null).MinBy(search => CostOf(search.Solution!));
        if (finder is not null)
            model.Submit(integers.BitsOf(finder.Solution!, bitCount), finder.Name);
        turn.ForEach(search => search.Solution = null);
        if (IsFinished = turn.Exists(search => search.IsRefuted))
            model.Refute(null, 0);
    }

    private long CostOf(long[] values) => integers.ValuesOf(integers.BitsOf(values, bitCount))[integers.Objective];

    private void TakeAnswer()
    {
        if (answer.Solution is { } best && best != bestSeen)
        {
            stage.Incumbent = integers.ValuesOf(bestSeen = best);
            stage.Add(new(stage.Objective ^ 1, 1 - stage.Incumbent[integers.Objective]),
                proof?.Sum([(model.OuterCutoff, 1)], integers.Unit) ?? 0);
        }

        // A proof has no row over these bits for what the other engine has shown.
        if (proof is null && stage.HasObjective
            && Quotient.Ceiling(answer.Bound!.Value - integers.Offset, integers.Unit) is var bound && bound > stage.Bound)
            stage.Add(new(stage.Objective, (long)BigInteger.Min(bound, stage.Cutoff + 1)), 0);
    }
}
