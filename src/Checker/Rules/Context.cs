using BinaryIlp.Checker.Propagation;
using BinaryIlp.Checker.Rows;
using BinaryIlp.Checker.Text;

namespace BinaryIlp.Checker.Rules;

/// <summary>What all rules work with.</summary>
internal sealed class Context
{
    public Context(Formula formula, Lexer lexer)
    {
        (Formula, Lexer) = (formula, lexer);
        Arithmetic = new(formula.Names);
        Comparison = new(formula.Names);
        Reader = new(lexer, formula.Names, Arithmetic);
        Database = new(lexer, formula.Names);
    }

    public Formula Formula { get; }

    public Lexer Lexer { get; }

    public Arithmetic Arithmetic { get; }

    public Comparison Comparison { get; }

    public RowReader Reader { get; }

    public Database Database { get; }

    public Propagator Propagator => Database.Propagator;

    /// <summary>The live rows that could equal or imply this one, contradictions aside.</summary>
    public IEnumerable<Row> Near(Row row) =>
        row.Length == 0 || row.IsTrivial ? Database.Live : Database.Holding(row.Literals.Select(literal => literal >> 1));
}
