namespace BinaryIlp.BranchAndBound;

/// <summary>A literal is an int: twice its variable, plus one if negated. So <c>literal ^ 1</c> is its negation.</summary>
internal static class Lit
{
    public static int Positive(int variable) => variable << 1;

    public static int Negative(int variable) => (variable << 1) | 1;

    /// <summary>The literal that is true when the variable has this value.</summary>
    public static int Of(int variable, bool value) => (variable << 1) | (value ? 0 : 1);

    public static int Variable(int literal) => literal >> 1;

    public static bool IsNegated(int literal) => (literal & 1) != 0;

    public static bool IsTrue(int literal, ReadOnlySpan<bool> values) => values[literal >> 1] != IsNegated(literal);
}
