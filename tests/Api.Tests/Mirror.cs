using System.Numerics;

namespace BinaryIlp.Tests.Api;

/// <summary>
/// Builds a random model, and beside it the same model as predicates on bit masks, which brute force can answer. Bit i of a
/// mask is the value of variable i.
/// </summary>
internal sealed partial class Mirror
{
    private readonly Random random;
    private readonly List<(string Name, Func<int, bool> Holds)> rules = [];
    private readonly List<(Func<int, BigInteger> Value, int Sign)> objectives = [];
    private readonly List<(int Level, Func<int, BigInteger> Price)> prices = [];
    private readonly List<(Variable IsBroken, Func<int, bool> Holds)> softRows = [];

    public Mirror(Random random, int variableCount)
    {
        this.random = random;
        Variables = [.. Model.NewVariables(variableCount)];
    }

    public Model Model { get; } = new();

    public List<Variable> Variables { get; }

    public int Levels => Math.Max(objectives.Count, prices.Select(price => price.Level + 1).DefaultIfEmpty().Max());

    public IEnumerable<string> Names => rules.Select(rule => rule.Name).Where(name => name is not null).Distinct();

    public static int Compare(IEnumerable<BigInteger> left, IEnumerable<BigInteger> right) =>
        left.Zip(right, BigInteger.Compare).FirstOrDefault(order => order != 0);

    public int MaskOf(Solution solution) => Variables.Select((variable, i) => solution[variable] ? 1 << i : 0).Sum();

    public bool IsTrue(Variable variable, int mask) =>
        (mask >> Variables.FindIndex(v => v.Index == variable.Index) & 1) == 1 != variable.IsComplement;

    public List<int> Solutions(IEnumerable<Variable> assumptions, IEnumerable<string> names = null) =>
    [
        .. Enumerable.Range(0, 1 << Variables.Count).Where(mask => assumptions.All(variable => IsTrue(variable, mask))
            && rules.All(rule => (rule.Name is not null && names?.Contains(rule.Name) == false) || rule.Holds(mask))),
    ];

    public int Sign(int level) => level < objectives.Count ? objectives[level].Sign : 1;

    /// <summary>Each objective as a cost to minimise.</summary>
    public BigInteger[] Costs(int mask) =>
    [
        .. Enumerable.Range(0, Levels).Select(level => prices.Where(price => price.Level == level).Aggregate(
            level < objectives.Count ? Sign(level) * objectives[level].Value(mask) : 0, (sum, price) => sum + price.Price(mask))),
    ];

    public BigInteger[] Costs(Solution solution) => [.. solution.Objectives.Select((value, level) => Sign(level) * value)];

    /// <summary>The solution is one of these, and says of its objectives and soft rows what its variables do.</summary>
    public void AssertAmong(List<int> solutions, Solution solution)
    {
        int mask = MaskOf(solution);
        Assert.Contains(mask, solutions);
        Assert.Equal(Costs(mask), Costs(solution));
        Assert.All(softRows, row => Assert.NotEqual(row.Holds(mask), solution[row.IsBroken]));
    }

    public Variable[] Literals(int most) => [.. Enumerable.Range(0, random.Next(most + 1)).Select(_ => Literal())];

    public void AddRow()
    {
        string name = Name();
        (Constraint constraint, Func<int, bool> holds) = Comparison(allowNotEqual: true);
        Variable[] some = Literals(4);
        Variable a = Literal(), b = Literal();
        int k = random.Next(3);
        int Count(int mask) => some.Count(variable => IsTrue(variable, mask));
        (Action add, Func<int, bool> rule) = random.Next(12) switch
        {
            0 => Pair(() => Model.AddAtMost(k, some, name), mask => Count(mask) <= k),
            1 => Pair(() => Model.AddAtLeast(k, some, name), mask => Count(mask) >= k),
            2 => Pair(() => Model.AddExactly(k, some, name), mask => Count(mask) == k),
            3 or 4 => Pair(() => Model.AddClause([a, .. some], name), mask => IsTrue(a, mask) || Count(mask) > 0),
            5 or 6 => Pair(() => Model.AddImplication(a, b, name), mask => !IsTrue(a, mask) || IsTrue(b, mask)),
            7 or 8 or 9 => Pair(() => Model.AddIf(a, constraint, name), mask => !IsTrue(a, mask) || holds(mask)),
            _ => Pair(() => Model.Add(constraint, name), holds),
        };
        add();
        rules.Add((name, rule));

        static (Action, Func<int, bool>) Pair(Action add, Func<int, bool> rule) => (add, rule);
    }

    public void AddDefinedVariable()
    {
        Variable[] some = Literals(3);
        (Constraint constraint, Func<int, bool> holds) = Comparison(allowNotEqual: true);
        int kind = random.Next(5);
        Variable defined = kind switch
        {
            0 => Model.NewAnd(some),
            1 => Model.NewOr(some),
            2 => Model.NewXor(some),
            3 => Model.NewIndicator(constraint),
            _ => Model.NewVariable(),
        };
        Variables.Add(defined);
        rules.Add((null, mask => kind == 4 || IsTrue(defined, mask) == kind switch
        {
            0 => some.All(variable => IsTrue(variable, mask)),
            1 => some.Any(variable => IsTrue(variable, mask)),
            2 => some.Count(variable => IsTrue(variable, mask)) % 2 == 1,
            _ => holds(mask),
        }));
    }

    public void AddLazyRows()
    {
        var rows = Enumerable.Range(0, random.Next(1, 3)).Select(_ => Comparison(allowNotEqual: false)).ToList();
        bool onlyViolated = random.Next(2) == 0;
        string name = Name();
        Model.AddLazy(
            candidate => rows.Where(row => !onlyViolated || !row.Holds(MaskOf(candidate))).Select(row => row.Row), name);
        rules.Add((name, mask => rows.All(row => row.Holds(mask))));
    }

    public void AddSoftRow()
    {
        (Constraint constraint, Func<int, bool> holds) = Comparison(allowNotEqual: true);
        (int weight, int level) = (random.Next(1, 6), random.Next(2));
        softRows.Add((Model.AddSoft(constraint, weight, level), holds));
        prices.Add((level, mask => holds(mask) ? 0 : weight));
    }

    public void ChangeObjective()
    {
        (LinearExpression expression, Func<int, BigInteger> value) = Expression(5);
        bool replace = objectives.Count is 0 or 3 || random.Next(2) == 0, maximize = random.Next(2) == 0;
        Action<LinearExpression> state = replace
            ? (maximize ? Model.Maximize : Model.Minimize)
            : (maximize ? Model.ThenMaximize : Model.ThenMinimize);
        state(expression);
        if (replace)
            objectives.Clear();
        objectives.Add((value, maximize ? -1 : 1));
    }

    private string Name() => random.Next(8) == 0 ? null : $"row {random.Next(12)}";

    private Variable Literal() =>
        Variables[random.Next(Variables.Count)] is var variable && random.Next(2) == 0 ? variable : !variable;

    private (Constraint Row, Func<int, bool> Holds) Comparison(bool allowNotEqual)
    {
        (LinearExpression left, Func<int, BigInteger> l) = Expression(4);
        (LinearExpression right, Func<int, BigInteger> r) = Expression(1);
        BigInteger shift = l(random.Next(1 << Variables.Count)) - r(0); // Makes most rows neither void nor impossible.
        right += shift;
        return random.Next(allowNotEqual ? 10 : 9) switch
        {
            < 3 => (left >= right, mask => l(mask) >= r(mask) + shift),
            < 6 => (left <= right, mask => l(mask) <= r(mask) + shift),
            6 => (left > right, mask => l(mask) > r(mask) + shift),
            7 => (left < right, mask => l(mask) < r(mask) + shift),
            8 => (left == right, mask => l(mask) == r(mask) + shift),
            _ => (left != right, mask => l(mask) != r(mask) + shift),
        };
    }

    private (LinearExpression, Func<int, BigInteger>) Expression(int most)
    {
        BigInteger scale = random.Next(8) == 0 ? BigInteger.One << random.Next(28, 80) : 1;
        var terms = Literals(most)
            .Select(variable => (Variable: variable, Weight: (random.Next(-4, 5) * scale) + random.Next(2))).ToList();
        int constant = random.Next(-2, 3);
        return (
            constant + LinearExpression.Sum(terms, term => term.Weight * term.Variable),
            mask => terms.Where(term => IsTrue(term.Variable, mask))
                .Aggregate((BigInteger)constant, (sum, term) => sum + term.Weight));
    }
}
