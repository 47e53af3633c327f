using BinaryIlp.Checker.Propagation;
using BinaryIlp.Checker.Rows;
using BinaryIlp.Checker.Text;

namespace BinaryIlp.Checker.Rules;

/// <summary>
/// The rules whose rows follow from the live rows: pol, rup, ia, i, e and pbc. Only these and f may stand in a subproof.
/// </summary>
internal sealed class Inferences(Context context)
{
    private const int DeepestSubproof = 200;

    private readonly Lexer lexer = context.Lexer;
    private readonly Database database = context.Database;
    private readonly PolRule pol = new(context);
    private readonly Assignment hinted = new();
    private readonly List<Row> hints = [];
    private int depth;

    /// <summary>
    /// Checks the rule up to its semicolon, and returns the row that it names; null if it is none of these rules.
    /// </summary>
    public Row? TryRule() =>
        lexer.Accept("rup"u8) ? database.Add(ReverseUnitPropagation())
        : lexer.Accept("pol"u8) ? database.Add(pol.Read())
        : lexer.Accept("ia"u8) ? database.Add(Implied(adding: true))
        : lexer.Accept("i"u8) ? Implied(adding: false)
        : lexer.Accept("e"u8) ? Equal()
        : lexer.Accept("pbc"u8) ? database.Add(ByContradiction())
        : null;

    /// <summary>Checks the rule f up to its semicolon, if it is next.</summary>
    public bool TryRowCount()
    {
        if (!lexer.Accept("f"u8))
            return false;
        int count = context.Formula.Rows.Count;
        if (!lexer.At(';') && lexer.ReadNumber().Big is var claimed && claimed != count)
        {
            throw lexer.Reject(
                $"the proof is for a model of {claimed} rows, but this one has {count} (an equality counts twice)");
        }
        return true;
    }

    /// <summary>
    /// Assumes a row, and checks rules up to "qed" and then its ending. The rows of the subproof are gone afterwards.
    /// </summary>
    /// <param name="name">What may be repeated after "qed".</param>
    /// <param name="assumption">It takes the next id.</param>
    /// <param name="finish">Must complete the proof, or throw, if "qed" names no contradiction.</param>
    /// <param name="tryGoal">Checks a "proofgoal" if one is next.</param>
    public void Subproof(ReadOnlySpan<byte> name, Row assumption, Action finish, Func<bool>? tryGoal = null)
    {
        if (++depth > DeepestSubproof)
            throw lexer.Reject($"subproofs nest deeper than {DeepestSubproof}");
        (long, long) opening = lexer.Statement;
        Level level = context.Propagator.Open();
        int first = database.Add(assumption).Id;
        for (lexer.BeginStatement(); !lexer.Accept("qed"u8); lexer.BeginStatement())
        {
            if (tryGoal?.Invoke() != true && !TryRowCount())
            {
                byte[]? label = lexer.AtLabel ? lexer.ReadLabel() : null;
                Row row = TryRule()
                    ?? throw lexer.Expected("'qed' or a rule that a subproof may hold (pol, rup, ia, i, e, pbc, f)");
                if (label is not null)
                    database.Label(row, label);
            }
            lexer.Expect(";"u8);
        }

        lexer.Accept(name);
        if (database.ReadHint() is { } hint)
            database.RequireContradiction(hint);
        else
            finish();
        context.Propagator.Close(level);
        foreach (Row row in database.Range(first, database.NextId))
            database.Delete(row);
        lexer.Statement = opening;
        depth--;
    }

    private Row ReverseUnitPropagation()
    {
        Row row = context.Reader.ReadRow();
        if (!lexer.Accept(":"u8))
            return context.Propagator.Implies(row) ? row : throw lexer.Reject("the row does not follow by unit propagation");

        Row negation = row.Negation();
        hints.Clear();
        hints.Add(negation);
        while (!lexer.At(';'))
            hints.Add(lexer.Accept("~"u8) ? negation : database.ReadReference());
        hinted.Truncate(0);
        hinted.Reserve(context.Formula.Names.Count);
        for (int before = -1; before < hinted.Count;)
        {
            before = hinted.Count;
            foreach (Row hint in hints)
            {
                if (!hint.Propagate(hinted))
                    return row;
            }
        }
        throw lexer.Reject("the row does not follow by unit propagation on its hints");
    }

    private Row Implied(bool adding)
    {
        Row row = context.Reader.ReadRow();
        Row? hint = database.ReadHint();
        IEnumerable<Row> candidates = hint is not null ? [hint] : database.HasContradiction ? database.Live : context.Near(row);
        Row source = context.Comparison.FirstImplying(candidates, row)
            ?? throw lexer.Reject(hint is null ? "no live row implies this one" : $"row {hint.Id} does not imply this one");
        return adding ? row : source;
    }

    private Row Equal()
    {
        Row row = context.Reader.ReadRow();
        Row? hint = database.ReadHint();
        return context.Comparison.FirstEqual(hint is null ? context.Near(row) : [hint], row)
            ?? throw lexer.Reject(hint is null ? "no live row equals this one" : $"row {hint.Id} does not equal this one");
    }

    private Row ByContradiction()
    {
        Row row = context.Reader.ReadRow();
        if (lexer.Accept(":"u8))
        {
            lexer.Expect("subproof"u8);
            Subproof("pbc"u8, row.Negation(), () =>
            {
                if (!context.Propagator.Refutes())
                    database.RequireContradiction(null);
            });
        }
        else if (!context.Propagator.Implies(row) && context.Comparison.FirstEqual(context.Near(row), row) is null)
        {
            throw lexer.Reject("the row needs a subproof");
        }
        return row;
    }
}
