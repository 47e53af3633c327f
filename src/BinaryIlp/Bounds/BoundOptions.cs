using System.Numerics;

namespace BinaryIlp;

/// <summary>How <see cref="ModelBounds.Bound"/> solves the linear relaxation.</summary>
public enum BoundMethod
{
    /// <summary>A few of the experts' steps, then the fastest finish.</summary>
    Auto,

    /// <summary>A few of the experts' steps, then reflections, which need a factorisation.</summary>
    Reflect,

    /// <summary>AdaHedge over the rows, alone. Its point never costs more than the bound, but for rounding.</summary>
    Experts,

    /// <summary>Young's algorithm for the model's shape: covering, packing, or both.</summary>
    Young,

    /// <summary>Solves single rows and small groups of rows in integers, so its bound can pass the relaxation's.</summary>
    Decompose,
}

/// <summary>A report from a running bound. Its numbers are floating-point estimates; only the result is certified.</summary>
public readonly struct BoundProgress
{
    /// <summary>Steps taken so far.</summary>
    public long Iterations { get; internal init; }

    /// <summary>The best bound so far.</summary>
    public double Bound { get; internal init; }

    /// <summary>The present point's worst violation, as in <see cref="BoundResult.Violation"/>.</summary>
    public double Violation { get; internal init; }
}

/// <summary>
/// Options of <see cref="ModelBounds.Bound"/>. The result repeats unless a time limit or a cancellation ends it.
/// </summary>
public sealed record BoundOptions
{
    /// <summary>Which method to use.</summary>
    public BoundMethod Method { get; init; }

    /// <summary>
    /// Stops once the point violates no row by more than this, and the bound seems within this share of the relaxation's
    /// value. The default is 0.001, or 0.01 for <see cref="BoundMethod.Experts"/> and <see cref="BoundMethod.Young"/>, or
    /// 0.0001 for <see cref="BoundMethod.Decompose"/>, which goes on until five rounds of blocks gain less than this share.
    /// </summary>
    public double? Epsilon { get; init; }

    /// <summary>Stops after about this many work units, which are counted and not timed.</summary>
    public long? WorkLimit { get; init; }

    /// <summary>Stops after this time.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>How many threads may share the matrix products. It changes the speed, never the result.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>
    /// A bound on the relaxation that is known from elsewhere. The experts' point may be as bad as this, which brings it to
    /// feasibility sooner. It is no part of the certified bound.
    /// </summary>
    public BigInteger? KnownBound { get; init; }

    /// <summary>Told of each round of steps.</summary>
    public IProgress<BoundProgress>? Progress { get; init; }
}
