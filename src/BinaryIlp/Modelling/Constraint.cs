namespace BinaryIlp;

internal enum Relation : byte
{
    Unassigned,
    AtLeast,
    AtMost,
    Equal,
    NotEqual,
}

/// <summary>A comparison of two expressions, such as <c>a + b &lt;= 1</c>. It has no effect until a model adds it.</summary>
public readonly struct Constraint
{
    internal readonly LinearExpression Left;
    internal readonly LinearExpression Right;

    internal Constraint(in LinearExpression left, Relation relation, in LinearExpression right)
    {
        Left = left;
        Relation = relation;
        Right = right;
    }

    internal Relation Relation { get; }

    /// <summary>The constraint that holds exactly when this one does not.</summary>
    public static Constraint operator !(Constraint constraint) => constraint.Relation switch
    {
        Relation.AtLeast => constraint.Left < constraint.Right,
        Relation.AtMost => constraint.Left > constraint.Right,
        Relation.Equal => constraint.Left != constraint.Right,
        Relation.NotEqual => constraint.Left == constraint.Right,
        _ => constraint,
    };

    /// <summary>The constraint as C#.</summary>
    public override string ToString() => Relation switch
    {
        Relation.AtLeast => $"{Left} >= {Right}",
        Relation.AtMost => $"{Left} <= {Right}",
        Relation.Equal => $"{Left} == {Right}",
        Relation.NotEqual => $"{Left} != {Right}",
        _ => "(unassigned)",
    };

    internal void RequireOwner(Model model)
    {
        if (Relation == Relation.Unassigned)
            throw new ArgumentException("This Constraint was never assigned. Make one with a comparison, such as a + b <= 1.");
        Left.RequireOwner(model);
        Right.RequireOwner(model);
    }
}
