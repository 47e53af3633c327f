using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Proof;
using BinaryIlp.BranchAndBound.Reasoning;
using BinaryIlp.BranchAndBound.Relaxations;
using BinaryIlp.BranchAndBound.Stages;
using BinaryIlp.BranchAndBound.Work;
using BinaryIlp.Projection.Reflection;

namespace BinaryIlp.BranchAndBound.Searches.Tree;

/// <summary>
/// Decides when the root asks <see cref="Questions{T}"/>: whenever a better solution or a round of cuts has narrowed the gap,
/// if enough variables are nearly fixed and the solve has already cost several times what the questions may. Once the
/// tree has begun they no longer pay, at the root or in its nodes.
/// </summary>
internal sealed class RootQuestions<T>(SearchSetup<T> setup, ThreadContext context, ProofWriter? proof)
    where T : struct, IExact<T>
{
    private const double Narrowing = 0.6, NearlyFixedShare = 0.04, WorkShare = 0.3;

    private readonly bool areWanted = setup.Stage.Uses(Techniques.Questions) && setup.Stage.HasObjective
        && setup.Stage.Request is { Relaxation: not RelaxationKind.Reflect, LazyRows: null };
    private Questions<T>? open;
    private double dueGap = double.PositiveInfinity;

    /// <summary>The root's relaxation, while it is solved well enough to ask from.</summary>
    public (RelaxedRows<T> Rows, ReflectionSolver Solver)? Converged { get; set; }

    public bool AreDue => open is not null || (areWanted && Converged is var (rows, solver)
        && rows.ToFloat(setup.Stage.Cutoff) - solver.BestBound is >= 0 and var gap && gap < dueGap
        && FreeCount * solver.Batch.StepWork <= WorkShare * setup.Schedule.Spent);

    private int FreeCount => setup.Stage.Instance.VariableCount - setup.Stage.Units.Count;

    /// <summary>
    /// Takes a few steps, and returns the questions once they are over. Their fixings are in the domain at once, but the stage
    /// should not hear of them sooner: they may well refute the root, for less than the restart that they would set off.
    /// </summary>
    public Questions<T>? Advance(Domain<T> domain)
    {
        if ((open ??= Begin(domain)) is not { } questions || questions.Advance(setup.Stage.CutoffRow))
            return null;
        open = null;
        return questions;
    }

    private Questions<T>? Begin(Domain<T> domain)
    {
        (RelaxedRows<T> rows, ReflectionSolver solver) = Converged!.Value;
        double cutoff = rows.ToFloat(setup.Stage.Cutoff), gap = cutoff - solver.BestBound;
        dueGap = Narrowing * gap;
        if (SolvedNode<T>.IfPromising(domain, solver.Batch, 0, cutoff, NearlyFixedShare, context) is not { } root)
            return null;
        ReflectionBatch lanes = RelaxationChoice.Lanes(solver, gap, context);
        var questions = new Questions<T>(rows, lanes.Sibling(new(lanes.System, root.Point, followsValue: false)), context, proof);
        questions.Begin(root);
        return questions;
    }
}
