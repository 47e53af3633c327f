using System.Numerics;
using System.Runtime.InteropServices;

namespace BinaryIlp.Checker.Rows;

internal enum Operation
{
    PushRow,
    PushLiteral,
    Add,
    Multiply,
    Saturate,
    Weaken,
    Lower,
    Divide,
    DivideVariables,
    RoundMixed,
    RoundMixedVariables,
}

/// <summary>One step of a <c>pol</c> rule. The argument is a literal, factor, divisor or amount.</summary>
internal readonly record struct Step(Operation Operation, Number Argument = default, Row? Row = null);

/// <summary>Computes in one integer type, and throws <see cref="OverflowException"/> if that is too narrow.</summary>
internal interface ICalculator
{
    Row Normalise(List<Term> terms, Number degree, int variableCount);

    /// <summary>The steps must be well formed: enough operands, one result, positive divisors, no negative factor.</summary>
    Row Evaluate(List<Step> steps, int variableCount);
}

internal sealed class Calculator<T> : ICalculator where T : struct, IBinaryInteger<T>
{
    // Each sum is as long as there are variables, so operands beyond this many wait as rows.
    private const int MostSums = 8;

    private readonly Sum<T> scratch = new();
    private readonly Stack<Sum<T>> idle = new();
    private Operand[] stack = [];
    private int depth, sums, variables;

    public Row Normalise(List<Term> terms, Number degree, int variableCount)
    {
        scratch.Clear(variableCount);
        foreach (ref readonly Term term in CollectionsMarshal.AsSpan(terms))
            scratch.AddTerm(term.Coefficient.To<T>(), term.Literal);
        scratch.AddToSide(degree.To<T>());
        return scratch.ToRow();
    }

    public Row Evaluate(List<Step> steps, int variableCount)
    {
        variables = variableCount;
        while (depth > 0)
            Release(ref stack[--depth]);
        foreach (ref readonly Step step in CollectionsMarshal.AsSpan(steps))
            Apply(step, step.Argument.To<T>());
        return Expand(ref stack[0]).ToRow();
    }

    private void Apply(in Step step, T argument)
    {
        if (step.Operation is Operation.PushRow or Operation.PushLiteral)
        {
            if (sums > MostSums && stack[depth - 1] is { Sum: not null } waiting)
            {
                stack[depth - 1] = new() { Row = Expand(ref waiting).ToRow(), Factor = T.One };
                Release(ref waiting);
            }
            Arrays.Reserve(ref stack, depth + 1);
            stack[depth++] = new() { Row = step.Row, Literal = int.CreateChecked(argument), Factor = T.One };
            return;
        }

        ref Operand top = ref stack[depth - 1];
        switch (step.Operation)
        {
            case Operation.Add:
                ref Operand below = ref stack[depth - 2];
                if (below.Sum is null && top.Sum is not null)
                    (below, top) = (top, below);
                AddTo(Expand(ref below), top);
                Release(ref stack[--depth]);
                break;
            case Operation.Multiply:
                top.Factor = checked(top.Factor * argument);
                break;
            case Operation.Saturate:
                Expand(ref top).Saturate();
                break;
            case Operation.Weaken:
                Expand(ref top).Weaken(int.CreateChecked(argument) >> 1);
                break;
            case Operation.Lower:
                Expand(ref top).AddToSide(checked(-argument));
                break;
            case Operation.Divide or Operation.DivideVariables:
                Expand(ref top).Divide(argument, literalForm: step.Operation == Operation.Divide);
                break;
            default:
                Expand(ref top).RoundMixed(argument, literalForm: step.Operation == Operation.RoundMixed);
                break;
        }
    }

    private static void AddTo(Sum<T> sum, in Operand operand)
    {
        if (operand.Sum is not null)
            sum.Add(operand.Sum, operand.Factor);
        else if (operand.Row is not null)
            sum.Add(operand.Row, operand.Factor);
        else
            sum.AddTerm(operand.Factor, operand.Literal);
    }

    /// <summary>Turns an operand into a sum with factor 1.</summary>
    private Sum<T> Expand(ref Operand operand)
    {
        if (operand.Sum is null)
        {
            Operand plain = operand;
            operand.Sum = idle.TryPop(out Sum<T>? sum) ? sum : new();
            sums++;
            operand.Sum.Clear(variables);
            AddTo(operand.Sum, plain);
        }
        else if (operand.Factor != T.One)
        {
            operand.Sum.Multiply(operand.Factor);
        }
        operand.Factor = T.One;
        return operand.Sum;
    }

    private void Release(ref Operand operand)
    {
        if (operand.Sum is null)
            return;
        idle.Push(operand.Sum);
        operand.Sum = null;
        sums--;
    }

    /// <summary>The factor times the sum, or failing that the row, or failing that the axiom "literal ≥ 0".</summary>
    private struct Operand
    {
        public Sum<T>? Sum;
        public Row? Row;
        public int Literal;
        public T Factor;
    }
}
