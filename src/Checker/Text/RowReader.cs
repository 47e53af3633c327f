using BinaryIlp.Checker.Rows;

namespace BinaryIlp.Checker.Text;

/// <summary>Reads rows in OPB syntax and brings them into normal form.</summary>
internal sealed class RowReader(Lexer lexer, VariableNames names, Arithmetic arithmetic)
{
    private readonly List<Term> terms = [];

    public Row ReadObjective()
    {
        ReadTerms();
        return arithmetic.Normalise(terms, 0);
    }

    public Row ReadRowOrEquality(out Row? otherHalf)
    {
        ReadTerms();
        bool atMost = lexer.At("<="u8), equal = lexer.At('=');
        if (!atMost && !equal && !lexer.At(">="u8))
            throw lexer.Expected("a coefficient, '>=', '<=' or '='");
        lexer.Advance();
        Number side = lexer.ReadNumber();
        otherHalf = equal ? AtMost(side) : null;
        return atMost ? AtMost(side) : arithmetic.Normalise(terms, side);
    }

    /// <summary>A row of a proof rule: an inequality, perhaps after "literals ==&gt;" or "literal &lt;==".</summary>
    public Row ReadRow()
    {
        if (!lexer.AtLiteral)
            return ReadInequality();
        List<int> conditions = ReadLiterals();
        if (conditions.Count == 1 && lexer.Accept("<=="u8))
            return Implication([conditions[0] ^ 1], ReadInequality().Negation());
        lexer.Expect("==>"u8);
        return Implication(conditions, ReadInequality());
    }

    public List<int> ReadLiterals()
    {
        var literals = new List<int>();
        while (lexer.AtLiteral)
            literals.Add(ReadLiteral());
        return literals;
    }

    public int ReadLiteral()
    {
        int negated = lexer.Token.StartsWith((byte)'~') ? 1 : 0;
        ReadOnlySpan<byte> name = lexer.Token[negated..];
        int variable = names.Find(name);
        if (variable < 0)
        {
            if (name.Length < 2 || !(char.IsAsciiLetter((char)name[0]) || name[0] == '_') || !Lexer.IsName(name))
                throw lexer.Expected("a literal");
            variable = names.Add(name);
        }
        lexer.Advance();
        return (2 * variable) + negated;
    }

    private Row ReadInequality()
    {
        Row row = ReadRowOrEquality(out Row? otherHalf);
        return otherHalf is null ? row : throw lexer.Reject("a rule takes an inequality, not an equality");
    }

    private void ReadTerms()
    {
        terms.Clear();
        while (lexer.AtNumber)
            terms.Add(new(lexer.ReadNumber(), ReadLiteral()));
    }

    private Row AtMost(Number side) => arithmetic.Normalise(terms, side.Big + 1).Negation();

    private Row Implication(List<int> conditions, Row row) => row.IsTrivial ? row
        : arithmetic.Normalise([.. row.Terms, .. conditions.Select(literal => new Term(row.Degree, literal ^ 1))], row.Degree);
}
