using BinaryIlp.Projection.Factors;

namespace BinaryIlp.Projection.Reflection;

/// <summary>The vectors of the reflection step, each over the columns and then the slacks.</summary>
internal sealed class LaneState<TLanes>(int size, int scratchLength)
    where TLanes : unmanaged
{
    private readonly AlignedArrays<TLanes> vectors = new(8, size), scratch = new(1, scratchLength);

    /// <summary>The right side of the projection's system, and after it, the solution.</summary>
    public Span<TLanes> Solved => vectors[0];

    public Span<TLanes> Reflected => vectors[1];

    public Span<TLanes> Anchor => vectors[2];

    /// <summary>The point at the last restart.</summary>
    public Span<TLanes> AnchorPoint => vectors[3];

    /// <summary>The corners of the box, on the columns.</summary>
    public Span<TLanes> Lower => vectors[4];

    public Span<TLanes> Upper => vectors[7];

    public Span<TLanes> Point => vectors[5];

    /// <summary>σAᵀλ on the columns and σλ on the rows.</summary>
    public Span<TLanes> Dual => vectors[6];

    public Span<TLanes> Scratch => scratch[0];
}

/// <summary>How each lane forms its next state. The two flags are positive where set.</summary>
internal struct Blend<TLanes>
    where TLanes : unmanaged
{
    public TLanes OfProjection, OfReflection, OfAnchor, OfCentre, StepSize, Restarts, StartsOver;
}

/// <summary>The two forms of the step, for each of which the kernel is compiled.</summary>
internal struct InBox;

internal struct OnCone;

/// <summary>Sums for each lane: three squared lengths, then four values that carry a factor σ.</summary>
internal readonly record struct Measures<TLanes>(
    TLanes Residual, TLanes PrimalMove, TLanes DualMove, TLanes Bound, TLanes Estimate, TLanes Violation, TLanes LargestReduced)
    where TLanes : unmanaged;
