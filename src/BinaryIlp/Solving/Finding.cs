using System.Numerics;
using BinaryIlp.Modelling;

namespace BinaryIlp.Solving;

/// <summary>What a solve proved under its assumptions. That stays true under more of them, and under more rows.</summary>
internal sealed record Finding(int[] Assumptions, Goal? Goal, BigInteger? Bound, bool IsInfeasible)
{
    private const int MostKept = 32;

    public bool HoldsUnder(int[] assumptions) => !Assumptions.Except(assumptions).Any();

    /// <summary>The findings with this one first. If they are too many, the oldest of those that assume the most goes.</summary>
    public Finding[] AddTo(Finding[] earlier)
    {
        Finding? dropped = earlier.Length < MostKept ? null : Enumerable.Reverse(earlier).MaxBy(one => one.Assumptions.Length);
        return [this, .. earlier.Where(one => !ReferenceEquals(one, dropped))];
    }
}
