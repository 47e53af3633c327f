using BinaryIlp.BranchAndBound;
using BinaryIlp.Formats.Text;

namespace BinaryIlp.Formats.Mip;

/// <summary>A bound or a right side as written: a number, or infinity with a sign.</summary>
internal readonly record struct Side(Rational? Value, bool IsNegative, Place Place)
{
    /// <summary>The value for something that stands in this relation to the side; null where that limits nothing.</summary>
    public Rational? For(RowSense sense, Scanner scanner) =>
        Value is not null || sense == (IsNegative ? RowSense.AtLeast : RowSense.AtMost) ? Value
        : throw scanner.Error(Place, "no number can meet this infinite bound");
}
