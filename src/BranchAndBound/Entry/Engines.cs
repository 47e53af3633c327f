using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Integers;
using BinaryIlp.BranchAndBound.Reasoning;
using BinaryIlp.BranchAndBound.Work;

namespace BinaryIlp.BranchAndBound.Entry;

/// <summary>
/// The engine over bits, and the one over integers if the model has any. They take turns by counted work. The more rows speak of
/// integers, the more that engine gets at first; later, the one that last improved the solution or the bound is favoured.
/// Before either, a third may try its luck from a preparation.
/// </summary>
internal sealed class Engines<T>(
    Problem problem, SolveRequest request, Instance<T> instance, ModelLink<T> model, CheckedAnswer answer, ThreadContext context)
    where T : struct, IExact<T>
{
    private const double LeastShare = 0.15, MostShare = 3;

    private Engine<T>? bits, resumed;
    private IntegerEngine<T>? integers;
    private bool isStarted;
    private int lazyRowsSeen;

    // How far the bits' work is ahead of their share, and their share for each unit of the integers'.
    private double lead, share;

    /// <summary>Nothing is under the cutoff.</summary>
    public bool IsFinished => (resumed ?? bits)?.IsFinished == true || integers?.IsFinished == true;

    public void Step()
    {
        if (request.Preparation is Prepared<T> prepared && context.Used < request.PreparedWorkLimit)
        {
            StepResumed(prepared);
            return;
        }
        resumed = null;
        if (!isStarted)
            Start();
        (long before, var cost, var bound) = (context.Used, answer.Cost, answer.Bound);
        bool isBitsTurn = integers?.IsReady != true || lead < 0;
        if (isBitsTurn)
            StepBits();
        else if (lazyRowsSeen < answer.LazyRows.Count)
            FindIntegers();
        else
            integers!.Step();
        lead += (context.Used - before) * (isBitsTurn ? 1 / share : -1);
        if (cost != answer.Cost || bound != answer.Bound)
            share = Math.Clamp(share * (isBitsTurn ? 1.5 : 1 / 1.5), LeastShare, MostShare);
    }

    private void Start()
    {
        isStarted = true;
        if (request.Relaxation != RelaxationKind.Auto || (request.Disabled & Techniques.Integers) != 0
            || FindIntegers() is not { } found)
            return;
        (lead, share) = found.IntegerShare <= 0.25 ? (-200.0 * found.Size, MostShare)
            : request.LazyRows is null ? (2000.0 * found.Size, 2 * LeastShare)
            : (200.0 * found.Size, 1);
    }

    /// <summary>A lazy row may tell apart bits that were one integer, so that engine starts anew whenever there are more.</summary>
    private IntegerModel? FindIntegers()
    {
        Problem known = (lazyRowsSeen = answer.LazyRows.Count) == 0 ? problem : problem.Clone();
        answer.LazyRows.ForEach(known.AddRowsOf);
        IntegerModel? found = Recogniser.Find(known, context);
        integers = found is null ? null : new(found, problem.VariableCount, request, context, model, answer);
        return found;
    }

    private void StepResumed(Prepared<T> prepared)
    {
        if (resumed is not null)
        {
            resumed.Step();
            return;
        }
        resumed = new(instance, request, context, model) { Lazy = model.Lazy };
        if (answer.Solution is { } best)
            resumed.Adopt(best);
        model.TakeLazyRows();
        resumed.Resume(prepared, Normaliser.Rows<T>(problem, problem.VariableCount, context, null, prepared.RowCount));
    }

    private void StepBits()
    {
        if (bits is null)
        {
            // A witness would have to keep every row that the other engine has derived.
            bool keepsAll = integers is not null && request.Proof is not null;
            instance.Rows.AddRange(Normaliser.Rows<T>(problem, problem.VariableCount, context, context.ProofFor(instance.Origin)));
            bits = new(instance, keepsAll ? request with { Disabled = request.Disabled | Techniques.Dominance } : request,
                context, model)
            {
                Lazy = model.Lazy,
            };
            model.TakeLazyRows();
            return;
        }
        if (answer.Solution is { } best && best != bits.Best)
            bits.Adopt(best);
        if (!bits.IsFinished)
            bits.Step();
        if (instance.Rows.Count is > 0 and var count)
        {
            instance.Rows.Clear(); // After its first step the engine has its own copy.
            Footprint.ShrinkIfLarge(count, instance.VariableCount);
        }
    }
}
