using BinaryIlp.Algebra;
using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Presolve;
using BinaryIlp.BranchAndBound.Reasoning;
using BinaryIlp.BranchAndBound.Work;

namespace BinaryIlp.BranchAndBound.Cubes;

internal interface ILookAhead
{
    long Work { get; }

    /// <summary>
    /// The branches of a cube, with their shares of the work. In each, its literal is true and the earlier ones are false.
    /// Empty if nothing is left to divide.
    /// </summary>
    (int Literal, double Share)[] Choose(int[] cube);
}

/// <summary>
/// Probes the busiest clauses and variables of the presolved model. A clause has a branch for each literal, and a variable is the
/// clause "x or not x". If k branches each tighten g terms, the tree grows by a factor of k for that much progress, so the clause
/// with the least (ln k) / g divides best. In a compiler's model that is mostly a choice: which cycle, which register.
/// </summary>
internal sealed class LookAhead<T> : ILookAhead
    where T : struct, IExact<T>
{
    private const long WorkPerKind = 500_000;

    /// <summary>A cube's work grows about as this power of its free variables.</summary>
    private const double Growth = 4;

    /// <summary>A variable must do this much better than a clause: it is often a number's bit, which settles little.</summary>
    private const double VariableHandicap = 2;

    private readonly ThreadContext context = new(new(), 0, null);
    private readonly Reduction<T>? reduction;
    private readonly Domain<T>? domain;
    private readonly int[] origin = [];
    private readonly int[][] clauses = [], variables = [];

    public LookAhead(Problem problem, int mostBranches)
    {
        Instance<T> outer = Normaliser.Objective<T>(problem, out _);
        outer.Rows.AddRange(Normaliser.Rows<T>(problem, problem.VariableCount, context, null));

        // A cube's own presolve will not find the whole model's symmetries, so what they fix still has to be divided.
        if (Presolver.Run(outer, [], Techniques.Symmetry, context, null) is not var (link, inner))
            return;
        var occurrences = new Occurrences<T>(inner.VariableCount, inner.Rows, context);
        (reduction, origin, domain) = (link, inner.Origin, new(occurrences, context));
        long Busy(int[] clause) => clause.Sum(literal => (long)occurrences.CountOf(literal ^ 1)) / clause.Length;
        clauses = [.. inner.Rows.Where(row => row.IsClause && row.Length > 2 && row.Length <= mostBranches)
            .Select(row => row.Literals).OrderByDescending(clause => Busy(clause) / PortableMath.Log(clause.Length))];
        variables = [.. Enumerable.Range(0, inner.VariableCount)
            .OrderByDescending(v => (1L + occurrences.CountOf(Lit.Positive(v))) * (1 + occurrences.CountOf(Lit.Negative(v))))
            .Select(v => new[] { Lit.Positive(v), Lit.Negative(v) })];
    }

    public long Work => context.Used;

    public (int Literal, double Share)[] Choose(int[] cube)
    {
        if (domain is null)
            return [];
        domain.Undo(0);
        if (!domain.Propagate() || !cube.Select(reduction!.Inward).All(literal => literal < 0 || domain.Assume(literal)))
            return [];
        (List<Branch> Branches, double Rate) best = ([], double.PositiveInfinity);
        foreach (int[][] kind in new[] { clauses, variables })
        {
            long until = context.Used + WorkPerKind;
            foreach (int[] clause in kind.TakeWhile(_ => context.Used < until || best.Branches.Count == 0))
            {
                context.Count(clause.Length);
                if (Array.Exists(clause, domain.IsTrue))
                    continue;
                List<Branch> branches = Probe(domain, clause);
                if (branches.Count == 0 || (branches is [var only] && !domain.Assume(only.Literal)))
                    return [];
                double rate = Rate(branches) * (kind == variables ? VariableHandicap : 1);
                if (branches.Count > 1 && rate < best.Rate)
                    best = (branches, rate);
            }
        }
        double total = best.Branches.Sum(branch => branch.Weight);
        return [.. best.Branches.Select(branch => (origin[branch.Literal >> 1] ^ (branch.Literal & 1), branch.Weight / total))];
    }

    private static double Rate(List<Branch> branches) =>
        PortableMath.Log(branches.Count) / PortableMath.Exp(branches.Average(branch => PortableMath.Log(branch.Gain)));

    /// <summary>The branches that have no conflict.</summary>
    private static List<Branch> Probe(Domain<T> domain, int[] clause)
    {
        List<Branch> branches = [];
        int start = domain.Count;
        foreach (int literal in clause)
        {
            int mark = domain.Count;
            long gain = 0;
            foreach (int implied in domain.Assume(literal) ? domain.Assigned[start..] : [])
                gain += 1 + domain.Occurrences.Of(implied ^ 1).Length;
            if (gain > 0)
                branches.Add(new(literal, gain, domain.Occurrences.VariableCount - domain.Count));
            domain.Undo(mark);
            if (!domain.Assume(literal ^ 1))
                break;
        }
        domain.Undo(start);
        return branches;
    }

    /// <param name="Gain">The literals that follow, and the terms of rows that they make false.</param>
    private readonly record struct Branch(int Literal, long Gain, int Free)
    {
        public double Weight => PortableMath.Exp(Growth * PortableMath.Log(Free + 1));
    }
}
