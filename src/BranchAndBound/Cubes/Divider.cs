using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Reasoning;

namespace BinaryIlp.BranchAndBound.Cubes;

/// <summary>
/// Divides cubes into pieces of about equal difficulty, by dividing the heaviest piece again and again where the look-ahead says.
/// That is only advice, since a <see cref="Division"/> leaves nothing out.
/// </summary>
internal sealed class Divider(Problem problem)
{
    /// <summary>Light leaves are cut off lopsided trees, to bring the heaviest down to this many even shares.</summary>
    private const double Heaviest = 1.5;

    private const int LeavesPerPiece = 6;

    /// <summary>Each branch of a clause costs a presolve, so a large model gets fewer.</summary>
    private readonly int mostBranches = (int)Math.Min(Division.Deepest / 2, 100_000_000L / Math.Max(1, problem.Terms.Count));

    private ILookAhead? lookAhead;

    public long Work => lookAhead?.Work ?? 0;

    private ILookAhead LookAhead => lookAhead ??= Normaliser.Fits<Narrow>(problem)
        ? new LookAhead<Narrow>(problem, mostBranches) : new LookAhead<Wide>(problem, mostBranches);

    /// <summary>The weights of the leaves add up to 1. There are fewer pieces if the variables run out.</summary>
    public Division Divide(int[] cube, int pieces)
    {
        var root = new Division { Weight = 1 };
        var heaviest = new PriorityQueue<(Division Leaf, int[] Cube), (double, int)>([((root, cube), default)]);
        for (int leaves = 1, age = 0; leaves < LeavesPerPiece * pieces && heaviest.Count > 0;)
        {
            (Division leaf, int[] path) = heaviest.Dequeue();
            if (leaves >= pieces && leaf.Weight * pieces <= Heaviest)
                break;
            (int Literal, double Share)[] branches = LookAhead.Choose(path);
            if (branches.Length == 0 || path.Length - cube.Length + branches.Length > Division.Deepest)
                continue;
            leaves += branches.Length - 1;
            foreach ((Division piece, int[] longer) in Chain(leaf, path, branches))
                heaviest.Enqueue((piece, longer), (-piece.Weight, age++));
        }
        return root;
    }

    /// <summary>Grows a branch for each literal on the false side of the one before. The last takes what is left.</summary>
    private static IEnumerable<(Division Leaf, int[] Cube)> Chain(
        Division rest, int[] path, (int Literal, double Share)[] branches)
    {
        double weight = rest.Weight;
        foreach ((int literal, double share) in branches[..^1])
        {
            (Division parent, Division piece, rest) = (rest, new() { Weight = weight * share }, new());
            parent.Branch = Lit.IsNegated(literal) ? (Lit.Variable(literal), rest, piece) : (Lit.Variable(literal), piece, rest);
            yield return (piece, [.. path, literal]);
            path = [.. path, literal ^ 1];
        }
        rest.Weight = weight * branches[^1].Share;
        yield return (rest, path);
    }
}
