using System.Numerics;
using BinaryIlp.BranchAndBound;

namespace BinaryIlp.Modelling;

/// <summary>
/// An objective as the engine sees it: a cost to minimise, which is the author's value negated if they maximise.
/// </summary>
internal sealed record Goal(TermList Terms, BigInteger Constant, bool Maximize = false)
{
    public BigInteger Cost(ReadOnlySpan<bool> values) => Constant + Terms.Evaluate(0, Terms.Count, values);

    public BigInteger? InAuthorsSense(BigInteger? cost) => Maximize ? -cost : cost;

    public bool HasSameCost(Goal other) =>
        ReferenceEquals(this, other) || (Constant == other.Constant && Terms.Literals.SequenceEqual(other.Terms.Literals)
        && Enumerable.Range(0, Terms.Count).All(k => Terms.Coefficient(k) == other.Terms.Coefficient(k)));
}
