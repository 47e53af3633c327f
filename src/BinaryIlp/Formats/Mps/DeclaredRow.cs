using BinaryIlp.BranchAndBound;
using BinaryIlp.Formats.Mip;
using BinaryIlp.Formats.Text;

namespace BinaryIlp.Formats.Mps;

/// <summary>What the sections of an MPS file say of one row. A row of type N has no sense, and limits nothing.</summary>
internal sealed class DeclaredRow(RowSense? sense)
{
    public Side? RightSide { get; set; }

    public Side? Range { get; set; }

    public int LastVariable { get; set; } = -1;

    /// <summary>A range R reaches |R| away from the right side: up for G, down for L, and by R's sign for E.</summary>
    public void SetSides(MipRow row, Scanner scanner)
    {
        if (sense is not { } known)
            return;
        Rational? side = RightSide is { } given ? given.For(known, scanner) : default(Rational);
        (row.Lower, row.Upper) = (known == RowSense.AtMost ? null : side, known == RowSense.AtLeast ? null : side);
        if (Range is not { } range)
            return;
        Rational? width = range.IsNegative ? -range.Value : range.Value;
        if (known == RowSense.AtLeast || (known == RowSense.Equal && !range.IsNegative))
            row.Upper = side + width;
        else
            row.Lower = side - width;
    }
}
