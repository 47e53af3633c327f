namespace BinaryIlp.BranchAndBound.Cubes;

/// <summary>
/// A cube is a list of literals, and stands for the assignments that make them all true. A division is a binary tree of
/// variables below a cube. Every node has both branches, so its leaves cover the cube whatever the variables are.
/// </summary>
internal sealed class Division
{
    /// <summary>So that trees can be walked by recursion.</summary>
    public const int Deepest = 200;

    public (int Variable, Division WhenTrue, Division WhenFalse)? Branch { get; set; }

    /// <summary>A guess at a leaf's share of the work.</summary>
    public double Weight { get; set; }

    public IEnumerable<(int[] Cube, double Weight)> Leaves(int[] cube) => Branch is var (variable, whenTrue, whenFalse)
        ? whenTrue.Leaves([.. cube, Lit.Positive(variable)]).Concat(whenFalse.Leaves([.. cube, Lit.Negative(variable)]))
        : [(cube, Weight)];

    /// <summary>The nodes in preorder: a variable's number from 1, or 0 for a leaf.</summary>
    public IEnumerable<int> Encode() =>
        Branch is var (variable, whenTrue, whenFalse) ? [variable + 1, .. whenTrue.Encode(), .. whenFalse.Encode()] : [0];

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
}
