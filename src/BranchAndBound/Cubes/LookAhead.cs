using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Presolve;
using BinaryIlp.BranchAndBound.Reasoning;
using BinaryIlp.BranchAndBound.Work;

namespace BinaryIlp.BranchAndBound.Cubes;

internal interface ILookAhead
{
    long Work { get; }

    /// <summary>A variable to divide the cube by, and the share of the work on its true side. Null if none is left.</summary>
    (int Variable, double TrueShare)? Choose(int[] cube);
}

/// <summary>
/// Tries both values of the busiest variables of the presolved model, and chooses the one whose two sides tighten the most rows,
/// as a product. A side that tightens more is taken to be the smaller.
/// </summary>
internal sealed class LookAhead<T> : ILookAhead
    where T : struct, IExact<T>
{
    private const long WorkPerChoice = 1_000_000;

    private readonly ThreadContext context = new(new(), 0, null);
    private readonly Reduction<T>? reduction;
    private readonly Domain<T>? domain;
    private readonly int[] origin = [], busiestFirst = [];

    public LookAhead(Problem problem)
    {
        Instance<T> outer = Normaliser.Objective<T>(problem, out _);
        outer.Rows.AddRange(Normaliser.Rows<T>(problem, problem.VariableCount, context, null));

        // A cube's own presolve will not find the whole model's symmetries, so what they fix still has to be divided.
        if (Presolver.Run(outer, [], Techniques.Symmetry, context, null) is not var (link, inner))
            return;
        var occurrences = new Occurrences<T>(inner.VariableCount, inner.Rows, context);
        (reduction, origin, domain) = (link, inner.Origin, new(occurrences, context));
        busiestFirst = [.. Enumerable.Range(0, inner.VariableCount)
            .OrderByDescending(v => (1L + occurrences.CountOf(Lit.Positive(v))) * (1 + occurrences.CountOf(Lit.Negative(v))))];
    }

    public long Work => context.Used;

    public (int Variable, double TrueShare)? Choose(int[] cube)
    {
        if (domain is null)
            return null;
        domain.Undo(0);
        if (!domain.Propagate() || !cube.Select(reduction!.Inward).All(literal => literal < 0 || domain.Assume(literal)))
            return null;
        (int Literal, double Score, double Share) best = (-1, 0, 0);
        long until = context.Used + WorkPerChoice;
        foreach (int variable in busiestFirst)
        {
            if (context.Used > until && best.Literal >= 0)
                break;
            if (!domain.IsFree(variable))
                continue;
            (double up, double down) = (Probe(domain, Lit.Positive(variable)), Probe(domain, Lit.Negative(variable)));
            if (up * down > best.Score)
                best = (origin[variable], up * down, Math.Clamp(Math.Sqrt(down) / (Math.Sqrt(up) + Math.Sqrt(down)), 0.1, 0.9));
            if (up * down == 0 && !domain.Assume(Lit.Of(variable, up > 0)))
                return null;
        }
        return best.Literal < 0 ? null : (Lit.Variable(best.Literal), Lit.IsNegated(best.Literal) ? 1 - best.Share : best.Share);
    }

    /// <summary>The literals that follow, and the terms of rows that they make false; 0 on a conflict.</summary>
    private static double Probe(Domain<T> domain, int literal)
    {
        int mark = domain.Count;
        long tightened = 0;
        foreach (int implied in domain.Assume(literal) ? domain.Assigned[mark..] : [])
            tightened += 1 + domain.Occurrences.Of(implied ^ 1).Length;
        domain.Undo(mark);
        return tightened;
    }
}
