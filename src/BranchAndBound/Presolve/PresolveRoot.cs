using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Reasoning;

namespace BinaryIlp.BranchAndBound.Presolve;

/// <summary>One round's propagation of the rows: whatever it forces outside a probe is recorded as fixed.</summary>
internal sealed class PresolveRoot<T>
    where T : struct, IExact<T>
{
    private int recorded;

    public PresolveRoot(PresolveState<T> state)
    {
        State = state;
        Occurrences = new(state.VariableCount, state.Rows, state.Context);
        Domain = new(Occurrences, state.Context);
        Record(Domain.Propagate());
    }

    public PresolveState<T> State { get; }

    public Occurrences<T> Occurrences { get; }

    public Domain<T> Domain { get; }

    /// <summary>Fixes a literal that unit propagation proves, or that the state has already. Returns false if infeasible.</summary>
    public bool Fix(int literal)
    {
        State.Fix(literal);
        return Record(Domain.Assume(literal));
    }

    /// <summary>Records what has been assumed in the domain, and follows from the rows.</summary>
    public bool Record(bool consistent)
    {
        State.IsInfeasible |= !consistent;
        while (consistent && recorded < Domain.Count)
            State.Fix(Domain.Assigned[recorded++]);
        return consistent;
    }
}
