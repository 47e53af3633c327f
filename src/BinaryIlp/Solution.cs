using System.Numerics;
using BinaryIlp.BranchAndBound;
using BinaryIlp.Modelling;

namespace BinaryIlp;

/// <summary>A value for every variable that the model had when it was solved. It never changes.</summary>
public sealed class Solution
{
    private readonly Model model;
    private readonly Goal[] goals;
    private IReadOnlyList<BigInteger>? objectives;

    internal Solution(Model model, Goal[] goals, bool[] values) => (this.model, this.goals, Values) = (model, goals, values);

    /// <summary>The value of the first objective, prices of soft rows included. Null if the model has none.</summary>
    public BigInteger? Objective => goals.Length == 0 ? null : Objectives[0];

    /// <summary>The value of each objective, in order of priority.</summary>
    public IReadOnlyList<BigInteger> Objectives =>
        objectives ??= [.. goals.Select(goal => goal.InAuthorsSense(goal.Cost(Values))!.Value)];

    internal bool[] Values { get; }

    /// <summary>Whether the variable, or the complement, is true.</summary>
    public bool this[Variable variable] => Lit.IsTrue(Known(variable.LiteralIn(model)), Values);

    /// <summary>The value of an expression, such as an integer from <see cref="Model.NewInteger"/>.</summary>
    public BigInteger ValueOf(LinearExpression expression)
    {
        expression.RequireOwner(model);
        for (int k = 0; k < expression.Count; k++)
            Known(expression.LiteralAt(k));
        return expression.Evaluate(Values);
    }

    private int Known(int literal) => Lit.Variable(literal) < Values.Length ? literal : throw new ArgumentException(
        $"The variable {new Variable(model, literal)} was created after this solution was found. Solve the model again.");
}
