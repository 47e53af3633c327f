using System.Numerics;
using System.Runtime.CompilerServices;

namespace BinaryIlp.Checker.Rows;

/// <summary>
/// An inequality under construction, Σ coefficient·variable ≥ side, held densely so that rows add in place. All its
/// arithmetic is checked: after an <see cref="OverflowException"/> it is good only for <see cref="Clear"/>.
/// </summary>
internal sealed class Sum<T> where T : struct, IBinaryInteger<T>
{
    private T[] coefficients = [];
    private bool[] listed = [];
    private int[] variables = [];
    private long[] ones = [];
    private int count;
    private T side;

    private Span<int> Variables => variables.AsSpan(0, count);

    public void Clear(int variableCount)
    {
        foreach (int variable in Variables)
            (coefficients[variable], listed[variable]) = (T.Zero, false);
        (count, side) = (0, T.Zero);
        Arrays.Reserve(ref coefficients, variableCount);
        Arrays.Reserve(ref listed, variableCount);
        Arrays.Reserve(ref variables, variableCount);
    }

    /// <summary>Adds to the left side; a negated literal is 1 − variable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddTerm(T coefficient, int literal)
    {
        int variable = literal >> 1;
        if (!listed[variable])
            (listed[variable], variables[count++]) = (true, variable);
        if ((literal & 1) != 0)
            (coefficient, side) = checked((-coefficient, side - coefficient));
        coefficients[variable] = checked(coefficients[variable] + coefficient);
    }

    public void AddToSide(T amount) => side = checked(side + amount);

    public void Add(Row row, T factor)
    {
        if (row is Row<long> narrow)
            Add(narrow, factor);
        else if (row is Row<Int128> wide)
            Add(wide, factor);
        else
            Add((Row<BigInteger>)row, factor);
    }

    public void Add(Sum<T> other, T factor)
    {
        foreach (int variable in other.Variables)
            AddTerm(checked(other.coefficients[variable] * factor), 2 * variable);
        AddToSide(checked(other.side * factor));
    }

    public void Multiply(T factor)
    {
        foreach (int variable in Variables)
            coefficients[variable] = checked(coefficients[variable] * factor);
        side = checked(side * factor);
    }

    public void Weaken(int variable)
    {
        side = checked(side - T.Max(coefficients[variable], T.Zero));
        coefficients[variable] = T.Zero;
    }

    public void Saturate()
    {
        T degree = Degree();
        Rewrite(literalForm: true, degree, T.Max(degree, T.Zero), static (a, cap) => T.Min(a, cap));
    }

    public void Divide(T divisor, bool literalForm) =>
        Rewrite(literalForm, Ceiling(literalForm ? Degree() : side, divisor), divisor, Ceiling);

    /// <summary>
    /// Mixed integer rounding, scaled by r = side mod d: a becomes r·⌊a/d⌋ + min(a mod d, r), the side r·⌈side/d⌉.
    /// </summary>
    public void RoundMixed(T divisor, bool literalForm)
    {
        T old = literalForm ? Degree() : side, rest = Floor(old, divisor).Remainder;
        Rewrite(literalForm, checked(rest * Ceiling(old, divisor)), divisor,
            (a, d) => checked((rest * Floor(a, d).Quotient) + T.Min(Floor(a, d).Remainder, rest)));
    }

    /// <summary>The normal form, in the narrowest type that holds it with room to spare.</summary>
    public Row ToRow()
    {
        T degree = Degree(), total = T.Zero;
        foreach (int variable in Variables)
            total = checked(total + T.Abs(coefficients[variable]));
        int bits = checked(total + T.Abs(degree)).GetShortestBitLength();
        if (total == T.CreateChecked(count) && bits <= 60)
        {
            if (ones.Length < count)
                Array.Fill(ones = new long[2 * count], 1);
            return ToRow(ones, total, degree);
        }
        return bits <= 60 ? ToRow(Magnitudes<long>(), total, degree)
            : bits <= 124 ? ToRow(Magnitudes<Int128>(), total, degree) : ToRow(Magnitudes<BigInteger>(), total, degree);
    }

    private static (T Quotient, T Remainder) Floor(T a, T divisor)
    {
        (T quotient, T rest) = T.DivRem(a, divisor);
        return rest < T.Zero ? (quotient - T.One, rest + divisor) : (quotient, rest);
    }

    private static T Ceiling(T a, T divisor)
    {
        (T quotient, T rest) = T.DivRem(a, divisor);
        return rest > T.Zero ? quotient + T.One : quotient;
    }

    private void Add<TRow>(Row<TRow> row, T factor) where TRow : struct, IBinaryInteger<TRow>
    {
        int[] literals = row.Literals;
        TRow[] sizes = row.Coefficients;
        for (int k = 0; k < literals.Length; k++)
            AddTerm(checked(T.CreateChecked(sizes[k]) * factor), literals[k]);
        AddToSide(checked(T.CreateChecked(row.Needed) * factor));
    }

    /// <summary>The right side of the normal form. On the way, forgets the variables that have cancelled.</summary>
    private T Degree()
    {
        T degree = side;
        int kept = 0;
        foreach (int variable in Variables)
        {
            degree = checked(degree - T.Min(coefficients[variable], T.Zero));
            if (T.IsZero(coefficients[variable]))
                listed[variable] = false;
            else
                variables[kept++] = variable;
        }
        count = kept;
        return degree;
    }

    /// <summary>Maps each coefficient, and replaces the right side, of the normal form or of the form over variables.</summary>
    private void Rewrite(bool literalForm, T newSide, T parameter, Func<T, T, T> map)
    {
        side = newSide;
        foreach (int variable in Variables)
        {
            ref T coefficient = ref coefficients[variable];
            bool negated = literalForm && coefficient < T.Zero;
            coefficient = negated ? checked(-map(checked(-coefficient), parameter)) : map(coefficient, parameter);
            if (negated)
                AddToSide(coefficient);
        }
    }

    private TRow[] Magnitudes<TRow>() where TRow : struct, IBinaryInteger<TRow>
    {
        var sizes = new TRow[count];
        for (int k = 0; k < count; k++)
            sizes[k] = TRow.CreateChecked(T.Abs(coefficients[variables[k]]));
        return sizes;
    }

    private Row<TRow> ToRow<TRow>(TRow[] sizes, T total, T degree) where TRow : struct, IBinaryInteger<TRow>
    {
        int[] literals = new int[count];
        for (int k = 0; k < count; k++)
            literals[k] = (2 * variables[k]) + (coefficients[variables[k]] < T.Zero ? 1 : 0);
        return new(literals, sizes, TRow.CreateChecked(total), TRow.CreateChecked(degree));
    }
}
