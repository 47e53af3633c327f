using BinaryIlp.Checker.Rows;
using BinaryIlp.Checker.Text;

namespace BinaryIlp.Checker.Rules;

/// <summary>A proof from its header to its last line.</summary>
internal sealed class Proof
{
    private readonly Context context;
    private readonly Lexer lexer;
    private readonly Inferences inferences;
    private readonly RedundanceRule redundance;
    private readonly Deletions deletions;
    private readonly Solutions solutions;

    public Proof(Formula formula, Lexer lexer)
    {
        this.lexer = lexer;
        context = new(formula, lexer);
        inferences = new(context);
        redundance = new(context, inferences);
        deletions = new(context);
        solutions = new(context);
        foreach (Row row in formula.Rows)
            context.Database.Add(row.Id == 0 ? row : throw new InvalidOperationException("A formula serves one proof only."));
        foreach ((byte[] name, Row row) in formula.Labels)
            context.Database.Label(row, name);
    }

    public Conclusion Check()
    {
        if (!(lexer.Accept("pseudo-Boolean"u8) && lexer.Accept("proof"u8) && lexer.Accept("version"u8) && lexer.Accept("3.0"u8)))
            throw lexer.Expected("the header 'pseudo-Boolean proof version 3.0'");
        while (!lexer.Accept("output"u8))
            CheckRule();
        if (!lexer.Accept("NONE"u8))
            throw lexer.RejectToken($"output {lexer.Quoted} is not implemented, only NONE");
        lexer.Expect(";"u8);

        lexer.BeginStatement();
        lexer.Expect("conclusion"u8);
        Conclusion conclusion = solutions.Conclude();
        lexer.Expect(";"u8);
        lexer.Expect("end"u8);
        lexer.Expect("pseudo-Boolean"u8);
        lexer.Expect("proof"u8);
        return lexer.At(';') ? conclusion : throw lexer.Expected("';'");
    }

    private void CheckRule()
    {
        lexer.BeginStatement();
        byte[]? label = lexer.AtLabel ? lexer.ReadLabel() : null;
        Row? row = inferences.TryRule() ?? OtherRule();
        if (label is not null)
            context.Database.Label(row ?? throw lexer.Reject("this rule has no row to label"), label);
        lexer.Expect(";"u8);
    }

    private Row? OtherRule()
    {
        if (lexer.Accept("red"u8))
            return context.Database.Add(redundance.Read());
        if (lexer.Accept("soli"u8))
        {
            Row cutoff = context.Database.Add(solutions.Improve());
            deletions.MoveToCore(cutoff);
            return cutoff;
        }

        if (lexer.Accept("sol"u8))
            solutions.Log();
        else if (lexer.AtEnd)
            throw lexer.RejectToken("the proof ends before its conclusion");
        else if (lexer.At("conclusion"u8) || lexer.At("end"u8) || lexer.At("qed"u8) || lexer.At("proofgoal"u8))
            throw lexer.Expected("a rule or 'output'");
        else if (!inferences.TryRowCount() && !deletions.TryRule())
            throw lexer.RejectToken($"the rule {lexer.Quoted} is not implemented");
        return null;
    }
}
