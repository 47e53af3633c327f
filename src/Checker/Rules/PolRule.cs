using BinaryIlp.Checker.Rows;
using BinaryIlp.Checker.Text;

namespace BinaryIlp.Checker.Rules;

/// <summary>Reads a cutting-planes derivation in reverse Polish notation, and sees that it is well formed.</summary>
internal sealed class PolRule(Context context)
{
    private readonly Lexer lexer = context.Lexer;
    private readonly Database database = context.Database;
    private readonly List<Step> steps = [];
    private int operands;

    public Row Read()
    {
        steps.Clear();
        operands = 0;
        while (!lexer.At(';'))
        {
            if (lexer.AtNumber)
                ReadIdOrArgument();
            else if (lexer.At('+'))
                Operate(new(Operation.Add), takes: 2);
            else if (lexer.AtLabel)
                Push(new(Operation.PushRow, Row: database.ReadReference()));
            else if (lexer.At('s'))
                Operate(new(Operation.Saturate));
            else if (lexer.AtLiteral)
                ReadAxiomOrWeakening();
            else
                throw lexer.Expected("an id, a literal, an operation with its argument, or ';'");
        }
        return operands == 1 ? context.Arithmetic.Evaluate(steps) : throw lexer.Reject($"pol must leave one row, not {operands}");
    }

    private void ReadIdOrArgument()
    {
        Number number = lexer.ReadNumber();
        Operation operation = (lexer.Token.Length == 1 ? (char)lexer.Token[0] : ' ') switch
        {
            '*' => Operation.Multiply,
            '-' => Operation.Lower,
            'd' => Operation.Divide,
            'c' => Operation.DivideVariables,
            'n' => Operation.RoundMixed,
            'm' => Operation.RoundMixedVariables,
            _ => Operation.PushRow,
        };
        if (operation == Operation.PushRow)
            Push(new(operation, Row: database.Get(database.Absolute(number))));
        else if (number.Sign > 0 || (number.Sign == 0 && operation is Operation.Multiply or Operation.Lower))
            Operate(new(operation, number));
        else
            throw lexer.RejectToken($"{lexer.Quoted} cannot take the argument {number.Big}");
    }

    private void ReadAxiomOrWeakening()
    {
        int literal = context.Reader.ReadLiteral();
        if (!lexer.At('w'))
            Push(new(Operation.PushLiteral, literal));
        else if ((literal & 1) == 0)
            Operate(new(Operation.Weaken, literal));
        else
            throw lexer.RejectToken("'w' takes a variable, not a negated literal");
    }

    private void Push(Step step)
    {
        steps.Add(step);
        operands++;
    }

    private void Operate(Step step, int takes = 1)
    {
        if (operands < takes)
            throw lexer.RejectToken($"{lexer.Quoted} lacks a row to work on");
        steps.Add(step);
        operands -= takes - 1;
        lexer.Advance();
    }
}
