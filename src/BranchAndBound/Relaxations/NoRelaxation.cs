namespace BinaryIlp.BranchAndBound.Relaxations;

/// <summary>No advice at all: the tree is left with propagation.</summary>
internal sealed class NoRelaxation : IRelaxation
{
    public int Lanes => 1;

    public (Counter Fixings, Counter Prunings)? Counters => null;

    public long SavedBytes => 0;

    public void SetBox(int lane, int column, int value)
    {
    }

    public void Start(int lane, object? saved)
    {
    }

    public object? Save(int lane) => null;

    public void Iterate(double cutoff)
    {
    }

    public Advice Advise(int lane, double cutoff) => new(NodeVerdict.Settled, 0);

    public void ReadPoint(int lane, Span<double> point) => point.Clear();

    public bool ReadMultipliers(int lane, Span<double> multipliers, double wantedBound) => false;
}
