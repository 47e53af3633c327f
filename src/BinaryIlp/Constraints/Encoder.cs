using System.Numerics;

namespace BinaryIlp.Constraints;

/// <summary>
/// Writes the rows of one larger constraint, all under its name and its condition. Without those rows, the variables that it
/// adds restrict nothing, so an explanation may drop the constraint as a whole.
/// </summary>
internal sealed class Encoder
{
    private readonly Model model;
    private readonly string? name;
    private readonly Variable[] condition;

    public Encoder(Model model, string? name, Variable? onlyIf)
    {
        ArgumentNullException.ThrowIfNull(model);
        model.RequireIdle();
        onlyIf?.LiteralIn(model);
        (this.model, this.name, condition) = (model, name, onlyIf is { } given ? [given] : []);
    }

    /// <summary>1 where the constraint must hold, and otherwise 0.</summary>
    public LinearExpression IsEnforced => condition is [var given] ? given : 1;

    /// <summary>Checks arguments. Do so before the first row, so that a refusal leaves the model as it was.</summary>
    public LinearExpression[] Admit(params IEnumerable<LinearExpression> expressions)
    {
        ArgumentNullException.ThrowIfNull(expressions);
        LinearExpression[] listed = [.. expressions];
        foreach (LinearExpression expression in listed)
            expression.RequireOwner(model);
        return listed;
    }

    public (BigInteger Least, BigInteger Most) RangeOf(in LinearExpression expression) => model.Integers.RangeOf(expression);

    /// <summary>Whether an inequality holds whatever the values.</summary>
    public bool IsCertain(in Constraint inequality) => inequality.Relation == Relation.AtLeast
        ? RangeOf(inequality.Left - inequality.Right).Least >= 0
        : RangeOf(inequality.Left - inequality.Right).Most <= 0;

    /// <summary>Requires the constraint where these variables are true.</summary>
    public void Require(in Constraint constraint, params ReadOnlySpan<Variable> when) =>
        RequireAlways(constraint, [.. when, .. condition]);

    /// <summary>The same without the condition, for a row that can be met whatever the author's variables are.</summary>
    public void RequireAlways(in Constraint constraint, params Variable[] when) =>
        model.AddEnforced(constraint, name, model.LiteralsOf(when));

    /// <summary>A new variable under which the inequality holds.</summary>
    public Variable NewGuard(in Constraint inequality)
    {
        Variable guard = model.NewHidden(inequality);
        RequireAlways(inequality, guard);
        return guard;
    }

    /// <summary>
    /// Variables of which one can be true exactly when one of the inequalities holds. Null if one always holds.
    /// </summary>
    public Variable[]? NewGuards(params Constraint[] inequalities) => Array.Exists(inequalities, one => IsCertain(one))
        ? null
        : [.. inequalities.Where(one => !IsCertain(!one)).Select(one => NewGuard(one))];

    /// <summary>Requires one of the inequalities where these variables are true. No row gets more than one condition.</summary>
    public void RequireAny(Constraint[] inequalities, params Variable[] when)
    {
        if (Array.Exists(inequalities, one => IsCertain(one)))
            return;
        Constraint[] possible = Array.FindAll(inequalities, one => !IsCertain(!one));
        int conditions = when.Length + condition.Length;
        if (possible is [var only] && conditions <= 1)
            Require(only, when);
        else if (possible is [var first, var second] && conditions == 0)
            Require(second, !NewGuard(first));
        else
            Require(LinearExpression.Sum(possible, one => NewGuard(one)) >= 1, when);
    }

    /// <summary>A variable for each case. Exactly one is true where the constraint is enforced, and none elsewhere.</summary>
    /// <param name="cases">For each, the constraints that tell it from the others.</param>
    public Variable[] NewChoice(IEnumerable<Constraint[]> cases)
    {
        Variable[] choice = [.. cases.Select(when => model.NewHidden([.. when, IsEnforced >= 1]))];
        RequireAlways(LinearExpression.Sum(choice) == IsEnforced);
        return choice;
    }

    /// <summary>Requires the expression to have the value of the chosen case.</summary>
    public void RequireChosen(in LinearExpression expression, Variable[] choice, IEnumerable<BigInteger> values)
    {
        (Variable Chosen, BigInteger Value)[] pairs = [.. choice.Zip(values)];
        if (model.Integers.CasesOf(expression) is not { } cases)
        {
            Require(expression == LinearExpression.Sum(pairs, pair => pair.Value * pair.Chosen));
            return;
        }
        ILookup<BigInteger, Variable> supports = pairs.ToLookup(pair => pair.Value, pair => pair.Chosen);
        foreach (BigInteger value in cases.Keys.Union(pairs.Select(pair => pair.Value)))
        {
            LinearExpression chosen = LinearExpression.Sum(supports[value]), has = cases.GetValueOrDefault(value);
            RequireAlways(condition is [] ? chosen == has : chosen <= has);
        }
    }
}
