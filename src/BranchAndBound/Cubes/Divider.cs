using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Reasoning;

namespace BinaryIlp.BranchAndBound.Cubes;

/// <summary>
/// Divides cubes into pieces of about equal difficulty, by halving the heaviest piece again and again. A search that was stopped
/// has looked ahead already: its tree gives the variables, and its open nodes the weights. Below that tree, or without one,
/// propagation looks ahead. All of it is advice, since a <see cref="Division"/> leaves nothing out.
/// </summary>
internal sealed class Divider(Problem problem)
{
    /// <summary>A subtree grows about as this power of the distance from its relaxation to the cutoff.</summary>
    private const int Growth = 6;

    /// <summary>Light leaves are cut off lopsided trees, to bring the heaviest down to this many even shares.</summary>
    private const double Heaviest = 1.5;

    private const int LeavesPerPiece = 6;

    private ILookAhead? lookAhead;

    public long Work => lookAhead?.Work ?? 0;

    private ILookAhead LookAhead =>
        lookAhead ??= Normaliser.Fits<Narrow>(problem) ? new LookAhead<Narrow>(problem) : new LookAhead<Wide>(problem);

    /// <summary>The weights of the leaves add up to 1. There are fewer pieces if the variables run out.</summary>
    public Division Divide(int[] cube, List<OpenNode> nodes, int pieces)
    {
        double widest = nodes.Select(node => node.Room).Where(double.IsFinite).DefaultIfEmpty().Max();
        double WeightOf(OpenNode node)
        {
            double share = widest > 0 && double.IsFinite(node.Room) ? Math.Max(0.01, node.Room / widest) : 1, weight = 1;
            for (int k = 0; k < Growth; k++)
                weight *= share;
            return weight;
        }

        var root = new Division { Weight = 1 };
        var heaviest = new PriorityQueue<(Division Leaf, int[] Cube, List<OpenNode> Nodes), (double, int)>();
        heaviest.Enqueue((root, cube, nodes), default);
        for (int heavy = 1, leaves = 1; leaves < LeavesPerPiece * pieces && heaviest.Count > 0;)
        {
            (Division leaf, int[] path, List<OpenNode> below) = heaviest.Dequeue();
            if (heavy >= pieces && leaf.Weight * pieces <= Heaviest)
                break;
            int depth = path.Length - cube.Length;
            if (depth == Division.Deepest)
                continue;
            below = below.FindAll(node => node.Decisions.Length > depth);
            List<OpenNode>[] sides =
                [.. Enumerable.Range(0, 2).Select(sign => below.FindAll(node => (node.Decisions[depth] & 1) == sign))];
            (int Variable, double TrueShare)? choice = below.Count > 0
                ? (Lit.Variable(below[0].Decisions[depth]), sides[0].Sum(WeightOf) / below.Sum(WeightOf))
                : LookAhead.Choose(path);
            if (choice is not var (variable, share))
                continue;
            Division[] halves = [new() { Weight = leaf.Weight * share }, new() { Weight = leaf.Weight * (1 - share) }];
            leaf.Branch = (variable, halves[0], halves[1]);
            (heavy, leaves) = (heavy - 1, leaves + 1);
            for (int sign = 0; sign < 2; sign++)
            {
                if (halves[sign] is not { Weight: > 0 } half)
                    continue;
                int[] longer = [.. path, Lit.Positive(variable) ^ sign];
                heaviest.Enqueue((half, longer, sides[sign]), (-half.Weight, (2 * leaves) + sign));
                heavy++;
            }
        }
        return root;
    }
}
