using BinaryIlp.Formats.Mip;
using BinaryIlp.Formats.Text;

namespace BinaryIlp.Formats.Mps;

/// <summary>The fields of a line of MPS, cut at blanks (the free format) or at card columns (the fixed one).</summary>
internal sealed class MpsRecord(Scanner scanner)
{
    private const int MostFields = 7;

    private readonly (int Offset, int Length)[] fields = new (int, int)[MostFields];

    /// <summary>Fields that are blank in the fixed format are not counted.</summary>
    public int Count { get; private set; }

    /// <summary>Where the six fields of a card start and end.</summary>
    private static ReadOnlySpan<byte> CardColumns => [1, 3, 4, 12, 14, 22, 24, 36, 39, 47, 49, 61];

    private ReadOnlySpan<byte> Line => scanner.Lines.Buffer.AsSpan(scanner.Lines.Start..scanner.Lines.End);

    public ReadOnlySpan<byte> this[int field] => field < Count ? Line.Slice(fields[field].Offset, fields[field].Length) : default;

    public Place PlaceOf(int field) => new(scanner.Lines.Number, field < Count ? fields[field].Offset : Line.Length);

    public void SplitAtBlanks()
    {
        scanner.MoveTo(new(scanner.Lines.Number, 0));
        for (Count = 0; Count < MostFields && scanner.SkipBlanks(); Count++)
            fields[Count] = (scanner.Here.Offset, scanner.ReadWord().Length);
    }

    /// <summary>
    /// Whether card columns, or a comment, could give other fields than the blanks do. Two words share a field of a card only
    /// if they lie within its eight columns.
    /// </summary>
    public bool MayBeMisread()
    {
        for (int i = 1; i < Count; i++)
        {
            if (fields[i].Offset - fields[i - 1].Offset < 8 && fields[i - 1].Offset >= CardColumns[2])
                return true;
        }
        return Line.Length > 72 || Line.Contains((byte)'$');
    }

    /// <summary>Drops a comment that starts with $ in this field.</summary>
    public void DropComment(int field)
    {
        if (this[field].StartsWith((byte)'$'))
            Count = field;
    }

    /// <summary>Cuts at card columns, where names may hold spaces. It changes nothing unless the line is laid out so.</summary>
    public bool TrySplitAtColumns()
    {
        ReadOnlySpan<byte> line = Line.TrimEnd((byte)' ');
        foreach (int comment in (ReadOnlySpan<int>)[14, 39])
            line = line.Length > comment && line[comment] == '$' ? line[..comment] : line;
        // Columns 73 to 80 of a card hold its sequence number.
        line = line.Length is > 72 and <= 80 ? line[..72].TrimEnd((byte)' ') : line;
        if (line.Length > CardColumns[^1] || line.Contains((byte)'\t'))
            return false;
        for (int i = 0; i < CardColumns.Length; i += 2)
        {
            if (Cut(line, i == 0 ? 0 : CardColumns[i - 1], CardColumns[i]).ContainsAnyExcept((byte)' '))
                return false;
        }
        Count = 0;
        for (int i = 0; i < CardColumns.Length; i += 2)
        {
            ReadOnlySpan<byte> text = Cut(line, CardColumns[i], CardColumns[i + 1]);
            if (text.IndexOfAnyExcept((byte)' ') is >= 0 and int indent)
                fields[Count++] = (CardColumns[i] + indent, text.Trim((byte)' ').Length);
        }
        return true;
    }

    public bool IsNumber(int field) => NumberParser.TryParseWord(this[field], out _, out _) || IsInfinite(field);

    public Rational Number(int field) => scanner.ParseNumber(this[field], PlaceOf(field));

    public Side Side(int field) =>
        new(IsInfinite(field) ? null : Number(field), this[field].StartsWith((byte)'-'), PlaceOf(field));

    public InputException Error(int field, string cause) => scanner.Error(PlaceOf(field), cause);

    private static ReadOnlySpan<byte> Cut(ReadOnlySpan<byte> line, int start, int end) =>
        line[Math.Min(start, line.Length)..Math.Min(end, line.Length)];

    private bool IsInfinite(int field) => this[field].TrimStart("+-"u8).IsInfinity();
}
