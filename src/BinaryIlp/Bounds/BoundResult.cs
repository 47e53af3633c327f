using System.Numerics;
using BinaryIlp.BranchAndBound;
using BinaryIlp.BranchAndBound.Bounds;
using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.Modelling;

namespace BinaryIlp;

/// <summary>Why <see cref="ModelBounds.Bound"/> ended. The bound is valid in every case.</summary>
public enum BoundStatus
{
    /// <summary>It reached <see cref="BoundOptions.Epsilon"/>.</summary>
    Converged,

    /// <summary>No fractional point satisfies the rows, so the model has no solution. This was checked in integers.</summary>
    Infeasible,

    /// <summary>It reached a limit, or was cancelled.</summary>
    Stopped,

    /// <summary>It no longer made progress, as when the epsilon is too fine for single precision.</summary>
    Stalled,
}

/// <summary>The answer of <see cref="ModelBounds.Bound"/>. Later changes to the model do not affect it.</summary>
public sealed class BoundResult
{
    private readonly Model model;
    private readonly int variableCount;
    private readonly BoundOutcome outcome;

    internal BoundResult(Model model, Goal? goal, BoundOutcome outcome)
    {
        (this.model, variableCount, this.outcome) = (model, model.VariableCount, outcome);
        if (goal is null || outcome.Certificate is not { Bound: { } whole } certificate)
            return;
        double value = Quotient.RoundedDown(certificate.Numerator, certificate.Denominator);
        (Bound, IntegerBound) = (goal.Maximize ? 0 - value : value, goal.InAuthorsSense(whole));
    }

    /// <summary>Why it ended.</summary>
    public BoundStatus Status => (BoundStatus)outcome.Stop;

    /// <summary>
    /// No point of the relaxation has a better first objective. It is found in exact arithmetic and rounded to the safe side.
    /// Null if infeasible, or without an objective.
    /// </summary>
    public double? Bound { get; }

    /// <summary>No solution has a better first objective: the exact bound, rounded to the next integer.</summary>
    public BigInteger? IntegerBound { get; }

    /// <summary>
    /// The point's worst violation of a row, with each row divided by its largest coefficient. Null if the relaxation is
    /// infeasible, or if the call was stopped before it had read the model.
    /// </summary>
    public double? Violation => outcome.Violation;

    /// <summary>Steps taken.</summary>
    public long Iterations => outcome.Steps;

    /// <summary>Work units spent, as <see cref="BoundOptions.WorkLimit"/> counts them.</summary>
    public long Work => outcome.Work;

    /// <summary>The value of a variable, or of a complement, at the point: from 0 to 1.</summary>
    public double this[Variable variable]
    {
        get
        {
            int literal = variable.LiteralIn(model);
            if (Lit.Variable(literal) >= variableCount)
                throw new ArgumentException($"The variable {variable} was created after this bound was found.", nameof(variable));
            double value = outcome.Point[Lit.Variable(literal)];
            return Lit.IsNegated(literal) ? 1 - value : value;
        }
    }
}
