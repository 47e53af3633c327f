using System.Numerics;

namespace BinaryIlp.Checker.Rows;

/// <summary>Compares rows term by term.</summary>
internal sealed class Comparison(VariableNames names)
{
    // For each literal, where it last stood in a target. Stale entries are told by looking there.
    private int[] positions = [];

    public Row? FirstEqual(IEnumerable<Row> rows, Row target)
    {
        Locate(target);
        return rows.FirstOrDefault(row => row.Length == target.Length && row.Degree == target.Degree &&
            Enumerable.Range(0, row.Length).All(k => row.Coefficient(k) == CoefficientIn(target, row.Literals[k])));
    }

    /// <summary>
    /// The first row from which the target follows by weakening, one saturation, and adding literal axioms. Given an
    /// assignment, its values are put into both rows first.
    /// </summary>
    public Row? FirstImplying(IEnumerable<Row> rows, Row target, Assignment? given = null)
    {
        Locate(target);
        BigInteger degree = target.Degree;
        for (int k = 0; k < target.Length; k++)
        {
            if (given?.IsTrue(target.Literals[k]) == true)
                degree -= target.Coefficient(k);
        }
        return rows.FirstOrDefault(row => degree.Sign <= 0 || row.IsContradiction || Implies(row, target, degree, given));
    }

    private bool Implies(Row row, Row target, BigInteger degree, Assignment? given)
    {
        BigInteger spare = row.Degree - degree;
        for (int k = 0; k < row.Length && spare.Sign >= 0; k++)
        {
            int literal = row.Literals[k];
            if (given?.IsFalse(literal) == true)
                continue;
            BigInteger kept = given?.IsTrue(literal) == true ? BigInteger.Zero : CoefficientIn(target, literal);
            if (kept < degree) // Otherwise saturation cuts the coefficient down for free.
                spare -= BigInteger.Max(row.Coefficient(k) - kept, BigInteger.Zero);
        }
        return spare.Sign >= 0;
    }

    private void Locate(Row target)
    {
        Arrays.Reserve(ref positions, 2 * names.Count);
        for (int k = 0; k < target.Length; k++)
            positions[target.Literals[k]] = k;
    }

    private BigInteger CoefficientIn(Row target, int literal) =>
        positions[literal] is int k && k < target.Length && target.Literals[k] == literal
            ? target.Coefficient(k) : BigInteger.Zero;
}
