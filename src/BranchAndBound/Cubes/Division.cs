namespace BinaryIlp.BranchAndBound.Cubes;

/// <summary>
/// A cube is a list of literals, and stands for the assignments that make them all true. A division is a binary tree of
/// variables below a cube. Every node has both branches, so its leaves cover the cube whatever the variables are.
/// </summary>
internal sealed class Division
{
    /// <summary>So that trees can be walked by recursion.</summary>
    public const int Deepest = 2000;

    public (int Variable, Division WhenTrue, Division WhenFalse)? Branch { get; set; }

    /// <summary>A guess at a leaf's share of the work.</summary>
    public double Weight { get; set; }

    public IEnumerable<(int[] Cube, double Weight)> Leaves(int[] cube) =>
        InPreorder(cube).Where(entry => entry.Node.Branch is null).Select(entry => (entry.Cube, entry.Node.Weight));

    /// <summary>The nodes in preorder: a variable's number from 1, or 0 for a leaf.</summary>
    public IEnumerable<int> Encode() => InPreorder([]).Select(entry => entry.Node.Branch?.Variable + 1 ?? 0);

    /// <summary>Returns null if the numbers are not one whole tree over these variables.</summary>
    public static Division? Decode(IReadOnlyList<int> numbers, int variableCount)
    {
        int next = 0;
        return Read(0) is { } root && next == numbers.Count ? root : null;

        Division? Read(int depth)
        {
            int number = next < numbers.Count ? numbers[next++] : -1;
            if (number < 0 || number > variableCount || depth > Deepest)
                return null;
            return number == 0 ? new()
                : Read(depth + 1) is { } whenTrue && Read(depth + 1) is { } whenFalse
                ? new() { Branch = (number - 1, whenTrue, whenFalse) }
                : null;
        }
    }

    private IEnumerable<(Division Node, int[] Cube)> InPreorder(int[] cube)
    {
        var pending = new Stack<(Division Node, int[] Cube)>([(this, cube)]);
        while (pending.TryPop(out (Division Node, int[] Cube) next))
        {
            yield return next;
            if (next.Node.Branch is not var (variable, whenTrue, whenFalse))
                continue;
            pending.Push((whenFalse, [.. next.Cube, Lit.Negative(variable)]));
            pending.Push((whenTrue, [.. next.Cube, Lit.Positive(variable)]));
        }
    }
}
