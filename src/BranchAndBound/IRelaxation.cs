namespace BinaryIlp.BranchAndBound;

internal enum NodeVerdict
{
    /// <summary>More steps may still change the outcome.</summary>
    Undecided,

    /// <summary>The multipliers should fix variables; the relaxation then goes on.</summary>
    Fixes,

    /// <summary>The multipliers should refute the node.</summary>
    Refutes,

    /// <summary>It is time to branch on the point.</summary>
    Settled,
}

/// <summary>What a relaxation thinks of a node. Nothing in it has to be true, or even a number.</summary>
/// <param name="Value">An estimate of the node's relaxed cost, which orders nodes and teaches the pseudo-costs.</param>
/// <param name="IsRay">The multipliers are meant without the cutoff. Otherwise the cutoff's multiplier is 1.</param>
internal readonly record struct Advice(NodeVerdict Verdict, double Value, bool IsRay = false);

/// <summary>
/// A source of advice on the nodes of a tree, one node in each lane. It works on the floats of a
/// <see cref="RelaxedRows{T}"/>, and counts its own work.
/// </summary>
internal interface IRelaxation
{
    int Lanes { get; }

    /// <summary>Where the fixings and prunings that follow from its advice are counted.</summary>
    (Counter Fixings, Counter Prunings)? Counters { get; }

    /// <summary>The size of what <see cref="Save"/> returns.</summary>
    long SavedBytes { get; }

    /// <summary>Fixes a column at 0 or 1, or frees it with −1.</summary>
    void SetBox(int lane, int column, int value);

    /// <summary>Begins a node from a saved state, or from where the lane stands.</summary>
    void Start(int lane, object? saved);

    object? Save(int lane);

    /// <summary>Takes a few steps in every lane, towards deciding whether a point costs at most the cutoff.</summary>
    void Iterate(double cutoff);

    Advice Advise(int lane, double cutoff);

    void ReadPoint(int lane, Span<double> point);

    /// <summary>May return false if the multipliers would neither fix a variable nor give the wanted bound.</summary>
    bool ReadMultipliers(int lane, Span<double> multipliers, double wantedBound);
}
