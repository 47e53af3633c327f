using System.Numerics;
using BinaryIlp.BranchAndBound;
using BinaryIlp.BranchAndBound.Entry;
using BinaryIlp.Formats.Mip;

namespace BinaryIlp.Formats.Expansion;

/// <summary>
/// Gives two bounds to each variable that lacks one, or refuses it. The rows come first, then what the variable is needed for,
/// and then the objective: once a solution is known, only those that cost no more matter.
/// </summary>
internal sealed class BoundFinder
{
    private const int MostRounds = 16;
    private const int BitsPerTrial = 4, MostTrialBits = 40, MostUndecided = 3;
    private const long WorkPerTrial = 200_000_000, WorkPerTerm = 2_000;

    private readonly Reformulation work;
    private readonly MipModel model;
    private readonly List<int> movable, needed;
    private readonly List<Inequality> rows = [];
    private readonly SignedTerm[] costs;
    private readonly ImpliedBounds implied;
    private readonly SufficientBounds sufficient;
    private Box box;
    private bool searched;

    private BoundFinder(Reformulation work)
    {
        (this.work, model) = (work, work.Model);
        bool[] isMovable = [.. model.Variables.Select(IsMovable)];
        movable = [.. Enumerable.Range(0, isMovable.Length).Where(v => isMovable[v])];
        needed = movable.FindAll(v => model.Variables[v].Factors is null);
        foreach (MipRow row in model.Rows.Where(row => row.Terms!.Exists(term => isMovable[term.Variable])))
        {
            if (row.Lower is { } lower)
                rows.Add(new(SignedTerm.Of(row.Terms!, 1), lower - row.Constant, row.When));
            if (row.Upper is { } upper)
                rows.Add(new(SignedTerm.Of(row.Terms!, -1), row.Constant - upper, row.When));
        }
        costs = SignedTerm.Of(model.Objective.Terms!, model.Maximize ? -1 : 1);
        (box, implied, sufficient) = (new(model.Variables, isMovable), new(work, rows, movable), new(work, rows, movable, costs));
    }

    public static void Run(Reformulation work)
    {
        if (work.Model.Variables.Exists(variable => variable.Factors is null && IsMovable(variable)))
            new BoundFinder(work).Run();
    }

    private static bool IsMovable(MipVariable variable) => variable.IsContinuous || Reformulation.IsOpen(variable);

    private bool IsSettled(Box bounds) => bounds.IsEmpty || !needed.Exists(bounds.IsOpen);

    private void Run()
    {
        List<int> unbounded = needed.FindAll(box.IsOpen);
        implied.Derive(box);
        List<int> beyondRows = box.IsEmpty ? [] : needed.FindAll(box.IsOpen);
        CloseByNeed(box);

        // The objective gives far tighter bounds than the differences do, where it reaches the open variables.
        bool costsAreOpen = Array.Exists(costs, term => box.IsOpen(term.Variable));
        if (!IsSettled(box) && costsAreOpen)
            CloseBySolution();
        if (!IsSettled(box))
            sufficient.ByDifferences(box);
        if (!IsSettled(box) && costs.Length == 0)
            CloseBySolution();
        if (!IsSettled(box))
            throw Refusal();

        implied.Propagate(box);
        // Where there is no solution at all, there is none within any bounds.
        Store(box.IsEmpty ? Confined(box, 1) : box, model);
        work.Remark([.. unbounded.Except(beyondRows)], "bounds were derived from the rows");
        work.Remark(beyondRows, "bounds were derived that keep a best solution, but not every solution");
    }

    private void CloseByNeed(Box bounds)
    {
        int first = bounds.Finds;
        for (int round = 0, finds = -1; round < MostRounds && finds != bounds.Finds && !IsSettled(bounds); round++)
        {
            finds = bounds.Finds;
            sufficient.ByNeed(bounds);
            if (bounds.Finds > finds)
                implied.Propagate(bounds);
        }
        if (bounds.Finds > first)
            implied.Derive(bounds);
    }

    /// <summary>
    /// Looks for a solution in ever larger trial boxes. A trial box only shows that there is a solution as good as its worst
    /// corner. That figure depends on no particular solution, so the bits, and the proofs over them, do not change with the
    /// search.
    /// </summary>
    private void CloseBySolution()
    {
        for (int bits = BitsPerTrial, undecided = 0; bits <= MostTrialBits && undecided < MostUndecided; bits += BitsPerTrial)
        {
            Box trial = Confined(box, BigInteger.One << bits);
            implied.Propagate(trial);
            if (trial.IsEmpty || trial.Most(costs) is not { } worst)
                continue;
            Box result = costs.Length == 0 ? trial : WithinCost(worst);
            if (!IsSettled(result))
                return;
            searched = true;
            OutcomeStatus status = Search(trial);
            undecided += status == OutcomeStatus.Unknown ? 1 : 0;
            if (status is OutcomeStatus.Optimal or OutcomeStatus.Feasible)
            {
                box = result;
                return;
            }
        }
    }

    private Box WithinCost(Rational most)
    {
        Box result = box.Copy();
        var cutoff = new Inequality(Array.ConvertAll(costs, term => term with { Signed = term.Signed ^ 1 }), -most);
        new ImpliedBounds(work, [cutoff, .. rows], movable).Derive(result);
        CloseByNeed(result);
        if (!IsSettled(result))
            sufficient.ByDifferences(result);
        return result;
    }

    private OutcomeStatus Search(Box trial)
    {
        MipModel copy = model.Copy();
        Store(trial, copy);
        copy.HasObjective = false;
        Problem problem = new BitEncoder(work with { Model = copy }, []).Encode().Problem;
        CancellationToken cancellation = work.Scanner.Cancellation;
        long limit = WorkPerTrial + WorkPerTerm * problem.Terms.Count;
        SolveOutcome outcome = Solver.Solve(problem, new() { WorkLimit = limit, Cancellation = cancellation });
        cancellation.ThrowIfCancellationRequested();
        return outcome.Status;
    }

    private Box Confined(Box source, BigInteger radius)
    {
        Box result = source.Copy();
        foreach (int v in needed.Where(source.IsOpen))
        {
            result.Raise(2 * v, source.Least(2 * v) ?? Rational.Min(source.Most(2 * v) ?? 0, 0) - radius);
            result.Lower(2 * v, source.Most(2 * v) ?? Rational.Max(source.Least(2 * v) ?? 0, 0) + radius);
        }
        return result;
    }

    private void Store(Box bounds, MipModel target)
    {
        foreach (int v in needed)
            (target.Variables[v].Lower, target.Variables[v].Upper) = (bounds.Least(2 * v), bounds.Most(2 * v));
    }

    private InputException Refusal()
    {
        // A variable that the objective drives outwards is the likeliest to have lost its bound.
        int v = costs.Where(term => box.Least(term.Signed) is null).Select(term => term.Variable).Concat(needed)
            .First(v => box.IsOpen(v) && model.Variables[v].Factors is null);
        string kind = model.Variables[v].IsInteger ? "integer" : "continuous variable";
        string why = searched ? "the rows give it no bound, and no solution was found from which the objective would"
            : "no bound follows from the rows or the objective";
        return work.Refusal(
            v, $"is an unbounded {kind}: {why}; give it {(box.Least(2 * v) is null ? "a lower" : "an upper")} bound");
    }
}
