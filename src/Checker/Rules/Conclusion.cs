using System.Numerics;

namespace BinaryIlp.Checker.Rules;

internal enum Claim
{
    /// <summary>Every step holds, but the proof claims nothing.</summary>
    None,
    Satisfiable,
    Infeasible,

    /// <summary>No solution costs less than the lower bound; if there is an upper bound, some solution costs no more.</summary>
    Bounds,
}

/// <summary>What a proof has established.</summary>
internal sealed record Conclusion(Claim Claim, BigInteger? Lower = null, BigInteger? Upper = null);
