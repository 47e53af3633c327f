using BinaryIlp.Checker.Rows;

namespace BinaryIlp.Checker.Text;

/// <summary>A strict linear OPB file: an optional <c>min:</c> line, then rows with optional labels.</summary>
internal sealed class Formula
{
    private Formula()
    {
    }

    public VariableNames Names { get; } = new();

    /// <summary>The rows in the order of their ids. An equality is its ≥ half and then its ≤ half.</summary>
    public List<Row> Rows { get; } = [];

    public List<(byte[] Name, Row Row)> Labels { get; } = [];

    /// <summary>The row "objective ≥ 0" in normal form, so the objective is its left side minus its degree.</summary>
    public Row? Objective { get; private set; }

    /// <exception cref="CheckException">The text is anything else.</exception>
    public static Formula Read(Stream opb)
    {
        var formula = new Formula();
        var lexer = new Lexer(opb, Source.Formula);
        var reader = new RowReader(lexer, formula.Names, new Arithmetic(formula.Names));
        if (lexer.Accept("min"u8))
        {
            lexer.Expect(":"u8);
            formula.Objective = reader.ReadObjective();
            lexer.Expect(";"u8);
        }

        var labels = new List<byte[]>();
        while (!lexer.AtEnd)
        {
            lexer.BeginStatement();
            labels.Clear();
            while (lexer.AtLabel)
                labels.Add(lexer.ReadLabel());
            int first = formula.Rows.Count;
            formula.Rows.Add(reader.ReadRowOrEquality(out Row? otherHalf));
            if (otherHalf is not null)
                formula.Rows.Add(otherHalf);
            lexer.Expect(";"u8);

            if (labels.Count != 0 && labels.Count != formula.Rows.Count - first)
                throw lexer.Reject("an inequality takes one label and an equality two");
            for (int k = 0; k < labels.Count; k++)
                formula.Labels.Add((labels[k], formula.Rows[first + k]));
        }
        return formula;
    }
}
