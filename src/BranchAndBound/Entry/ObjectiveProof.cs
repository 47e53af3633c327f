using System.Numerics;
using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Presolve;
using BinaryIlp.BranchAndBound.Proof;
using BinaryIlp.BranchAndBound.Stages;

namespace BinaryIlp.BranchAndBound.Entry;

/// <summary>The part of a proof that speaks of the user's objective: solutions, the cutoffs they bring, and the conclusion.</summary>
internal sealed class ObjectiveProof<T>(Problem problem, Instance<T> instance, ProofLog log)
    where T : struct, IExact<T>
{
    private long innerCutoff;

    /// <summary>The row "cost ≤ the best − 1" over the model's own variables.</summary>
    public long OuterCutoff { get; private set; }

    /// <summary>Logs a better solution, which adds the cutoff "cost ≤ its cost − 1".</summary>
    public void Solution(bool[] values)
    {
        if (problem.Objective is null)
            return;
        long previous = OuterCutoff;
        OuterCutoff = log.BeginRule("soli"u8);
        Assignment(values);
        log.EndRule();
        log.Delete(previous);
    }

    /// <summary>Restates the latest cutoff over the variables of the current stage, and returns that row's id.</summary>
    public long InnerCutoff(ReductionChain<T> chain)
    {
        long previous = innerCutoff;
        innerCutoff = log.BeginRule("pol"u8);
        Descend(log.Text.Id(OuterCutoff), chain, chain.Links.Count);
        log.EndRule();
        log.Delete(previous);
        return innerCutoff;
    }

    /// <summary>Derives a contradiction: by propagation, once a bound above the cutoff has been added to that cutoff.</summary>
    public long Contradiction(ProvenBound<T>? bound, long cutoffId)
    {
        if (bound is { RowId: not 0 } exceeding)
        {
            log.BeginRule("pol"u8);
            AddBound(log.Text.Id(cutoffId), exceeding);
            log.EndRule();
        }
        long id = log.BeginRule("rup >= 1"u8);
        log.EndRule();
        return id;
    }

    /// <summary>Derives "cost ≥ value" from a bound of the stage at this depth, by refuting the cutoff value − 1.</summary>
    public long LowerBound(T value, ReductionChain<T> chain, int depth, ProvenBound<T> bound)
    {
        long id = log.BeginRule("pbc"u8);
        for (int v = 0; v < instance.VariableCount; v++)
        {
            if (instance.Cost[v] != 0)
                log.Literal(log.Text.Number(instance.Cost[v]), Lit.Positive(v));
        }
        log.Text.Word(">="u8).Number(value).Raw(": subproof\npol -1 "u8);
        Descend(log.Text, chain, depth);
        if (bound.RowId != 0)
            AddBound(log.Text, bound);
        log.Text.Raw(";\nrup >= 1 ;\nqed : -1 "u8);
        log.EndRule();
        return id;
    }

    /// <summary>Ends the proof. <paramref name="id"/> is the contradiction of a complete search, or else gives the bound.</summary>
    public void Conclude(bool isComplete, long id, BigInteger? bound, bool[]? solution)
    {
        // VeriPB takes an empty solution in the conclusion for none, so it must have been logged. With an objective, it was.
        if (problem.Objective is null && solution is [])
            log.Text.Raw("sol ;\n"u8);
        TextBuffer text = log.Text.Raw("output NONE ;\nconclusion "u8);
        if (problem.Objective is not null)
        {
            text.Word("BOUNDS"u8).Word(Value(bound)).Word(":"u8).Id(id).Word(Value(solution is null ? null : problem.Cost(solution)));
        }
        else if (solution is null && isComplete)
        {
            text.Word("UNSAT :"u8).Id(id);
        }
        else
        {
            text.Word(solution is null ? "NONE"u8 : "SAT"u8);
        }
        if (solution is [_, ..])
        {
            text.Word(":"u8);
            Assignment(solution);
        }
        text.Raw(";\nend pseudo-Boolean proof ;\n"u8);
        log.Flush();
    }

    private static void Descend(TextBuffer text, ReductionChain<T> chain, int depth)
    {
        foreach (Reduction<T> link in chain.Links[..depth])
        {
            if (link.LinkId != 0)
                text.Id(link.LinkId).Word("+"u8);
            text.Number(link.Unit).Word("d"u8);
        }
    }

    private static void AddBound(TextBuffer text, ProvenBound<T> bound) => text.Number(bound.Scale).Word("*"u8).Id(bound.RowId).Word("+"u8);

    private string Value(BigInteger? cost) =>
        (cost - problem.ObjectiveConstant)?.ToString(System.Globalization.CultureInfo.InvariantCulture) ?? "INF";

    private void Assignment(bool[] values)
    {
        for (int v = 0; v < values.Length; v++)
            log.Literal(log.Text, Lit.Of(v, values[v]));
    }
}
