using BinaryIlp.Checker.Rows;
using BinaryIlp.Checker.Text;

namespace BinaryIlp.Checker.Rules;

/// <summary>
/// The rules del, deld, delc, core, setlvl and wiplvl. No conclusion depends on which rows are in the core, or on a
/// deleted row being redundant, so nothing here can make a false claim pass.
/// </summary>
internal sealed class Deletions(Context context)
{
    private readonly Lexer lexer = context.Lexer;
    private readonly Database database = context.Database;
    private readonly Witness witness = new(context);
    private readonly HashSet<int> laterCore = [], struck = [];
    private readonly List<(long Level, int First, int End)> levels = [];
    private (long Level, int First) current = (-1, 0);

    public void MoveToCore(Row row) => laterCore.Add(row.Id);

    /// <summary>Checks the rule up to its semicolon; false if it is none of these rules.</summary>
    public bool TryRule()
    {
        if (lexer.Accept("del"u8))
            Delete(lexer.Accept("spec"u8) ? Strike(context.Reader.ReadRow()) : ReadSelection());
        else if (lexer.Accept("deld"u8))
            Delete(ReadList(), core: false);
        else if (lexer.Accept("delc"u8))
            Delete(ReadList(), core: true);
        else if (lexer.Accept("core"u8))
            ReadSelection().ForEach(MoveToCore);
        else if (lexer.Accept("setlvl"u8))
            SetLevel(ReadLevel());
        else if (lexer.Accept("wiplvl"u8))
            Wipe(ReadLevel());
        else
            return false;
        return true;
    }

    private void Delete(List<Row> rows, bool? core = null)
    {
        witness.Read(); // It would show that the rows are redundant, which nothing here relies on.
        if (lexer.At(':'))
            throw lexer.RejectToken("deletion with a subproof is not implemented");
        foreach (Row row in rows)
        {
            if (row.IsDeleted)
                continue;
            bool inCore = laterCore.Remove(row.Id) || row.Id <= context.Formula.Rows.Count;
            if (core == !inCore)
                throw lexer.Reject($"row {row.Id} is {(inCore ? "in" : "not in")} the core");
            struck.Remove(row.Id);
            database.Delete(row);
        }
    }

    private List<Row> ReadSelection()
    {
        if (lexer.Accept("id"u8))
            return ReadList();
        if (!lexer.Accept("range"u8))
            throw lexer.Expected("'id' or 'range'");
        long first = database.ReadId(), end = database.ReadId();
        return first > 0 && first <= end && end <= database.NextId ? [.. database.Range(first, end)]
            : throw lexer.Reject($"there is no range of rows from {first} to {end}");
    }

    private List<Row> ReadList()
    {
        var rows = new List<Row>();
        while (!lexer.At(';') && !lexer.At(':'))
            rows.Add(database.ReadReference());
        return rows;
    }

    /// <summary>The copies of a row all stay until it has been deleted as often as there are copies.</summary>
    private List<Row> Strike(Row row)
    {
        List<Row> copies = [.. context.Near(row).Where(other => context.Comparison.FirstEqual([other], row) is not null)];
        if (copies.Count == 0)
            throw lexer.Reject("no live row equals this one");
        if (copies.Find(copy => !struck.Contains(copy.Id)) is { } next)
            struck.Add(next.Id);
        return copies.TrueForAll(copy => struck.Contains(copy.Id)) ? copies : [];
    }

    private long ReadLevel() =>
        lexer.ReadNumber().Clamped is >= 0 and < long.MaxValue and long level
            ? level : throw lexer.Reject("the level is out of range");

    private void SetLevel(long level)
    {
        if (current.Level >= 0 && current.First < database.NextId)
            levels.Add((current.Level, current.First, database.NextId));
        current = (level, database.NextId);
    }

    private void Wipe(long level)
    {
        SetLevel(current.Level);
        Delete([.. levels.Where(run => run.Level >= level).SelectMany(run => database.Range(run.First, run.End))]);
        levels.RemoveAll(run => run.Level >= level);
    }
}
