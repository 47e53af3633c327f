using System.Numerics;
using BinaryIlp.Formats.Mip;

namespace BinaryIlp.Formats.Expansion;

/// <summary>A positive multiple of x or of −x. The signed variable 2v is variable v, and 2v + 1 is its negative.</summary>
internal readonly record struct SignedTerm(int Signed, Rational Size)
{
    public int Variable => Signed >> 1;

    public static SignedTerm[] Of(List<MipTerm> terms, int sign) =>
        [.. terms.Select(
            term => new SignedTerm(2 * term.Variable + (term.Coefficient.Sign == sign ? 0 : 1), term.Coefficient.Abs))];
}

/// <summary>Σ terms ≥ Side, perhaps only under a condition.</summary>
internal sealed record Inequality(SignedTerm[] Terms, Rational Side, Condition? When = null);

/// <summary>The bounds of all variables. Only those of the variables that are marked as movable change.</summary>
internal sealed class Box
{
    private static readonly Rational Farthest = BigInteger.One << (Limits.IntegerBits - 2);

    private readonly List<MipVariable> variables;
    private readonly bool[] movable;
    private Rational?[] least;

    public Box(List<MipVariable> variables, bool[] movable)
    {
        (this.variables, this.movable, least) = (variables, movable, new Rational?[2 * variables.Count]);
        for (int v = 0; v < variables.Count; v++)
        {
            (least[2 * v], least[2 * v + 1]) = (OnGrid(v, variables[v].Lower), OnGrid(v, -variables[v].Upper));
            IsEmpty |= Least(2 * v) > Most(2 * v);
        }
    }

    /// <summary>Two bounds crossed, so there is no solution. The box keeps the bounds from before that.</summary>
    public bool IsEmpty { get; private set; }

    /// <summary>The signed variables whose bounds moved, for whoever empties the list.</summary>
    public List<int> Moved { get; private set; } = [];

    /// <summary>How often a bound that was missing was found.</summary>
    public int Finds { get; private set; }

    public Box Copy()
    {
        var copy = (Box)MemberwiseClone();
        (copy.least, copy.Moved) = ([.. least], []);
        return copy;
    }

    public Rational? Least(int signed) => least[signed];

    public Rational? Most(int signed) => -least[signed ^ 1];

    public bool IsOpen(int variable) => least[2 * variable] is null || least[2 * variable + 1] is null;

    public Rational? Least(SignedTerm[] terms) => terms.Aggregate((Rational?)0, (sum, t) => sum + t.Size * Least(t.Signed));

    public Rational? Most(SignedTerm[] terms) => terms.Aggregate((Rational?)0, (sum, t) => sum + t.Size * Most(t.Signed));

    /// <summary>
    /// Notes that the signed variable is at least this. A bound that is too far out for bits is as good as none.
    /// </summary>
    public void Raise(int signed, Rational? bound)
    {
        if (!movable[signed >> 1] || OnGrid(signed >> 1, bound) is not { } value || value <= least[signed])
            return;
        if (value > Most(signed))
        {
            IsEmpty = true;
        }
        else if (value > -Farthest)
        {
            Finds += least[signed] is null ? 1 : 0;
            Moved.Add(signed);
            least[signed] = value;
        }
    }

    public void Lower(int signed, Rational? bound) => Raise(signed ^ 1, -bound);

    /// <summary>
    /// For each movable term, the value at which it meets the row's side while the others are all at their most, or all at their
    /// least. Null where one of those is infinite.
    /// </summary>
    public IEnumerable<(int Signed, Rational? Value)> Thresholds(Inequality row, bool othersAtMost)
    {
        var extremes = new Rational?[row.Terms.Length];
        (Rational rest, int infinite) = (row.Side, 0);
        for (int k = 0; k < extremes.Length; k++)
        {
            extremes[k] = row.Terms[k].Size * (othersAtMost ? Most(row.Terms[k].Signed) : Least(row.Terms[k].Signed));
            (rest, infinite) = extremes[k] is { } extreme ? (rest - extreme, infinite) : (rest, infinite + 1);
        }
        for (int k = 0; k < extremes.Length; k++)
        {
            (int signed, Rational size) = row.Terms[k];
            if (movable[signed >> 1])
                yield return (signed, infinite == (extremes[k] is null ? 1 : 0) ? (rest + (extremes[k] ?? 0)) / size : null);
        }
    }

    /// <summary>The next value of the variable's grid that is no less.</summary>
    public Rational? OnGrid(int variable, Rational? value) => value is { } known
        ? new((known * variables[variable].Divisions).Ceiling(), variables[variable].Divisions) : null;
}
