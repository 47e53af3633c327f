using System.Globalization;
using System.Text;
using BinaryIlp.BranchAndBound;
using BinaryIlp.Formats.Columns;
using BinaryIlp.Formats.Text;

namespace BinaryIlp.Formats.Dimacs;

/// <summary>Reads DIMACS CNF, and WCNF with a header or, as since 2022, without one. Variable N is called xN.</summary>
internal sealed class DimacsReader
{
    private const int HighestNumbered = 99_999_999;

    private readonly Scanner scanner;
    private readonly Problem problem = new();
    private readonly FileRows rows = new();
    private readonly ColumnNumbering columns = new();
    private readonly LinearSum objective = new(new());
    private readonly SoftRows softRows;
    private (Place Place, long Variables, long Clauses)? header;
    private bool weighted = true;
    private Rational? top;
    private long clauses;

    private DimacsReader(Scanner scanner)
    {
        this.scanner = scanner;
        softRows = new(problem, rows, columns, objective);
    }

    public static ModelFile Read(Scanner scanner) => new DimacsReader(scanner).ReadFile();

    private ModelFile ReadFile()
    {
        while (SkipSpace())
        {
            if (scanner.Current is 'p' or 'P')
                ReadHeader();
            else if (scanner.TrySkip('%'))
                ReadTrailer();
            else
                ReadClause();
        }
        if (header is null && clauses == 0)
            throw scanner.Error("the file is empty but for comments");
        if (header is null && scanner.FileName.EndsWith(".cnf", StringComparison.OrdinalIgnoreCase))
            scanner.Warn(new(1, 0), "there is no 'p cnf' line, so the first number of each clause was read as its weight");
        if (header is var (place, variables, announced))
        {
            if (clauses < announced)
                throw scanner.Error($"the header announces {announced} clauses, but the file has {clauses}; it may be cut short");
            if (clauses > announced || columns.Count > variables)
                scanner.Warn(place, $"the file has more than the header says: {columns.Count} variables and {clauses} clauses");
        }
        problem.Objective = weighted ? objective.Terms : null;
        ModelFile file = columns.Finish(problem, softRows.Hidden, header?.Variables ?? 0, scanner);
        return file with { Rows = rows, ObjectivePlaces = objective.Places, StrictNames = null };
    }

    private bool SkipSpace()
    {
        while (!scanner.SkipBlanks() || scanner.Current is 'c' or 'C')
        {
            if (!scanner.NextLine())
                return false;
        }
        return true;
    }

    private void ReadHeader()
    {
        Place place = scanner.Here;
        if (header is not null || clauses > 0)
            throw scanner.Error("the 'p' line must come once, before the clauses");
        scanner.Advance();
        scanner.SkipBlanks();
        weighted = scanner.TrySkip("wcnf"u8);
        if (!weighted && !scanner.TrySkip("cnf"u8))
            throw scanner.Expected("'cnf' or 'wcnf'");
        header = (place, ReadCount(), ReadCount());
        if (weighted && scanner.SkipBlanks())
            top = scanner.ReadNumberWord();
        if (scanner.SkipBlanks())
            throw scanner.Expected("the end of the line");
    }

    private long ReadCount() => scanner.ReadNumberWord() is { IsWhole: true, Sign: >= 0 } count
        ? long.CreateSaturating(count.Numerator) : throw scanner.Error("a count must be a whole number");

    // The files of SATLIB end in "%" and "0".
    private void ReadTrailer()
    {
        if (SkipSpace() && (!scanner.TrySkip('0') || SkipSpace()))
            throw scanner.Expected("the end of the file after '%'");
    }

    private void ReadClause()
    {
        Place place = scanner.Here;
        Rational? price = weighted ? ReadPrice() : null;
        int start = problem.Terms.Count;
        while (ReadLiteral() is >= 0 and int literal)
            problem.Terms.Add(literal, 1);
        clauses++;
        if (price is { } cost)
        {
            softRows.EndRow(start, RowSense.AtLeast, 1, cost, place.Line);
            return;
        }
        problem.EndRow(RowSense.AtLeast, 1);
        rows.Add(place.Line);
    }

    /// <summary>Null for a hard clause.</summary>
    private Rational? ReadPrice()
    {
        if (scanner.TrySkip("h"u8))
            return null;
        Place place = scanner.Here;
        Rational price = scanner.ReadNumberWord();
        if (price.Sign < 0)
            throw scanner.Error(
                place, "a weight cannot be negative" + (header is null ? "; plain CNF needs its 'p cnf' line" : ""));
        return top is { } hard && price >= hard ? null : price;
    }

    /// <summary>Negative for the 0 that ends a clause.</summary>
    private int ReadLiteral()
    {
        if (!SkipSpace())
            throw scanner.Expected("the 0 that ends the clause");
        Place place = scanner.Here;
        ReadOnlySpan<byte> word = scanner.ReadWord();
        if (!long.TryParse(word, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long value)
            || value == long.MinValue)
            throw scanner.Error(place, $"expected a literal, found {Scanner.Quote(word)}");
        if (value == 0)
            return word[0] == '-' ? throw scanner.Error(place, "-0 is not a literal") : -1;
        long number = Math.Abs(value);
        int column = number <= HighestNumbered && columns.KeepsNumbers ? columns.Numbered((int)number)
            : columns.Named(Encoding.ASCII.GetBytes("x" + number.ToString(CultureInfo.InvariantCulture)));
        return Lit.Of(column, value > 0);
    }
}
