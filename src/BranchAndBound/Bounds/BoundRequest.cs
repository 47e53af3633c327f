using System.Numerics;

namespace BinaryIlp.BranchAndBound.Bounds;

internal enum BoundMethodKind
{
    Auto,
    Reflect,
    Experts,
    Young,
    Decompose,
}

internal sealed record BoundRequest
{
    public BoundMethodKind Method { get; init; }

    /// <summary>The violation, and the relative gap, at which to stop. Null for the method's own default.</summary>
    public double? Epsilon { get; init; }

    public int Threads { get; init; } = 1;

    public long WorkLimit { get; init; } = long.MaxValue;

    /// <summary>Polled often, on the caller's thread.</summary>
    public Func<bool>? Stop { get; init; }

    /// <summary>Bytes that a factor may take.</summary>
    public long MemoryLimit { get; init; } = 1L << 30;

    /// <summary>A cost that the experts' average point may reach. It is trusted, but is no part of the certified bound.</summary>
    public BigInteger? KnownBound { get; init; }

    /// <summary>Called after every round of steps.</summary>
    public Action<BoundReport>? OnProgress { get; init; }
}

/// <summary>Floating-point estimates, in the problem's units.</summary>
internal readonly record struct BoundReport(string Method, long Steps, double Bound, double Cost, double Violation);

internal enum BoundStop
{
    Converged,
    Infeasible,
    Limit,
    Stalled,
}

/// <summary>
/// The point is padded. Its violation is measured with each row divided by its largest coefficient, and is null if the
/// relaxation is infeasible or the run was stopped before it had read the rows.
/// </summary>
internal sealed record BoundOutcome(
    BoundStop Stop, Certificate Certificate, float[] Point, double? Violation, long Steps, long Work);
