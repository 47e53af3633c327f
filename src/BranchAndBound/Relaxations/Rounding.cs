using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Reasoning;
using BinaryIlp.BranchAndBound.Work;

namespace BinaryIlp.BranchAndBound.Relaxations;

/// <summary>Turns a fractional point into a solution by fixing and propagating, without search.</summary>
internal static class Rounding
{
    /// <summary>
    /// First sets the variables near 1; then clears the others from the lowest value up, so that propagation picks the
    /// highest ones wherever a row needs one. A conflict flips the last choice only. The domain is left as it was.
    /// </summary>
    public static bool[]? Complete<T>(Domain<T> domain, double[] point, ThreadContext context)
        where T : struct, IExact<T>
    {
        int mark = domain.Count;
        List<int> between = [];
        bool alive = true;
        for (int v = 0; v < point.Length && alive; v++)
            alive = !(point[v] > 0.9) || Prefer(domain, Lit.Positive(v));
        for (int v = 0; v < point.Length && alive; v++)
        {
            if (point[v] > 1e-3 && domain.IsFree(v))
                between.Add(v);
            else
                alive = Prefer(domain, Lit.Negative(v));
        }
        foreach (int rank in alive ? Sorting.Ranking<double>([.. between.ConvertAll(v => -point[v])]) : [])
            alive = alive && Prefer(domain, Lit.Of(between[rank], point[between[rank]] > 0.5));
        context.Count((3L * point.Length) + (30L * between.Count));
        bool[]? solution = alive ? domain.ToSolution() : null;
        domain.Undo(mark);
        return solution;
    }

    /// <summary>Gives a free variable this value, or failing that the other. Returns false if both conflict.</summary>
    public static bool Prefer<T>(Domain<T> domain, int literal)
        where T : struct, IExact<T>
    {
        int mark = domain.Count;
        if (!domain.IsFree(literal >> 1) || domain.Assume(literal))
            return true;
        domain.Undo(mark);
        return domain.Assume(literal ^ 1);
    }
}
