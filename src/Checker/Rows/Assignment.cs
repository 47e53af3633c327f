namespace BinaryIlp.Checker.Rows;

/// <summary>The literals that are true, in the order in which they were set.</summary>
internal sealed class Assignment
{
    private sbyte[] values = [];
    private int[] trail = [];

    public int Count { get; private set; }

    /// <summary>For each literal 1 if it is true, −1 if it is false, and 0 if it is free.</summary>
    public ReadOnlySpan<sbyte> Values => values;

    public int this[int position] => trail[position];

    public bool IsTrue(int literal) => values[literal] > 0;

    public bool IsFalse(int literal) => values[literal] < 0;

    public bool IsFree(int literal) => values[literal] == 0;

    public void Reserve(int variableCount)
    {
        Arrays.Reserve(ref values, 2 * variableCount);
        Arrays.Reserve(ref trail, variableCount);
    }

    /// <summary>Makes a literal true, or returns false if it is false already.</summary>
    public bool Set(int literal)
    {
        if (!IsFree(literal))
            return IsTrue(literal);
        (values[literal], values[literal ^ 1]) = (1, -1);
        trail[Count++] = literal;
        return true;
    }

    public void Truncate(int count)
    {
        while (Count > count)
        {
            int literal = trail[--Count];
            values[literal] = values[literal ^ 1] = 0;
        }
    }
}
