using System.Numerics;

namespace BinaryIlp;

/// <summary>
/// An integer over a set of values, with a variable for each: <c>n == 3</c> is a <see cref="Variable"/>. Elsewhere it is a
/// <see cref="LinearExpression"/>. Create one with <see cref="Model.NewIntegerFromDomain"/>.
/// </summary>
public sealed class DomainInteger
{
    private readonly long[] values;
    private readonly Variable[] variables;
    private readonly Variable never;

    internal DomainInteger(long[] values, Variable[] variables, Variable never, LinearExpression value) =>
        (this.values, this.variables, this.never, Value) = (values, variables, never, value);

    /// <summary>The values that it can have, in rising order.</summary>
    public IReadOnlyList<long> Domain => values.AsReadOnly();

    /// <summary>The integer as an expression.</summary>
    public LinearExpression Value { get; }

    /// <summary>The integer as an expression.</summary>
    public static implicit operator LinearExpression(DomainInteger number) => Given(number).Value;

    /// <summary>The variable that is true exactly when the integer has this value.</summary>
    public static Variable operator ==(DomainInteger left, long right) => Given(left).Is(right);

    /// <summary>The variable that is true exactly when the integer has another value.</summary>
    public static Variable operator !=(DomainInteger left, long right) => !(left == right);

    /// <summary>The constraint that both sides are equal.</summary>
    public static Constraint operator ==(DomainInteger left, LinearExpression right) => Given(left).Value == right;

    /// <summary>The constraint that the sides differ.</summary>
    public static Constraint operator !=(DomainInteger left, LinearExpression right) => Given(left).Value != right;

    /// <summary>The constraint that the left side is at least the right.</summary>
    public static Constraint operator >=(DomainInteger left, LinearExpression right) => Given(left).Value >= right;

    /// <summary>The constraint that the left side is at most the right.</summary>
    public static Constraint operator <=(DomainInteger left, LinearExpression right) => Given(left).Value <= right;

    /// <summary>The constraint that the left side exceeds the right.</summary>
    public static Constraint operator >(DomainInteger left, LinearExpression right) => Given(left).Value > right;

    /// <summary>The constraint that the right side exceeds the left.</summary>
    public static Constraint operator <(DomainInteger left, LinearExpression right) => Given(left).Value < right;

    /// <summary>A sum.</summary>
    public static LinearExpression operator +(DomainInteger left, LinearExpression right) => Given(left).Value + right;

    /// <summary>A difference.</summary>
    public static LinearExpression operator -(DomainInteger left, LinearExpression right) => Given(left).Value - right;

    /// <summary>A multiple.</summary>
    public static LinearExpression operator *(BigInteger factor, DomainInteger number) => factor * Given(number).Value;

    /// <summary>The same as <c>==</c>. For a value outside the domain, it is a variable that is always false.</summary>
    public Variable Is(long value) => Array.BinarySearch(values, value) is >= 0 and var place ? variables[place] : never;

    /// <summary>Whether both are the same object.</summary>
    public override bool Equals(object? obj) => ReferenceEquals(this, obj);

    /// <inheritdoc/>
    public override int GetHashCode() => variables[0].Index;

    /// <summary>Its name.</summary>
    public override string ToString() => Value.ToString();

    private static DomainInteger Given(DomainInteger number) => number ?? throw new ArgumentNullException(nameof(number));
}
