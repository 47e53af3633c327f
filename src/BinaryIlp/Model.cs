using System.Globalization;
using System.Numerics;
using BinaryIlp.BranchAndBound;
using BinaryIlp.Modelling;

namespace BinaryIlp;

/// <summary>
/// A 0/1 integer linear program. Build it on one thread at a time. Solving does not change it, so several threads may
/// solve it at once, and it may be extended and solved again.
/// </summary>
public sealed class Model
{
    private readonly Problem problem = new();
    private readonly Objectives objectives = new();
    private readonly List<string?> variableNames = [];
    private readonly List<NamedRows> namedRows = [];
    private readonly List<LazySource> lazySources = [];
    private int runningCalls;

    /// <summary>The number of variables, hidden ones included.</summary>
    public int VariableCount => problem.VariableCount;

    /// <summary>The number of rows. Some constraints take several.</summary>
    public int RowCount => problem.RowCount;

    /// <summary>The rows and the first objective, as a cost to minimise. It is the model's own: do not change it.</summary>
    internal Problem Problem
    {
        get
        {
            lock (objectives)
            {
                if (objectives.Goals is [var first, ..] && problem.Objective != first.Terms)
                    (problem.Objective, problem.ObjectiveConstant) = (first.Terms, first.Constant);
                return problem;
            }
        }
    }

    internal Goal[] Goals
    {
        get
        {
            lock (objectives)
                return objectives.Goals;
        }
    }

    internal IReadOnlyList<NamedRows> NamedRows => namedRows;

    internal IReadOnlyList<LazySource> LazySources => lazySources;

    /// <summary>Creates a 0/1 variable. The name is only for people, and need not be unique.</summary>
    public Variable NewVariable(string? name = null)
    {
        RequireIdle();
        variableNames.Add(name);
        return new(this, Lit.Positive(problem.VariableCount++));
    }

    /// <summary>Creates 0/1 variables, named <c>name[0]</c>, <c>name[1]</c> and so on if a name is given.</summary>
    public Variable[] NewVariables(int count, string? name = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        var variables = new Variable[count];
        for (int i = 0; i < count; i++)
            variables[i] = NewVariable(name is null ? null : string.Create(CultureInfo.InvariantCulture, $"{name}[{i}]"));
        return variables;
    }

    /// <summary>Creates an integer between two inclusive limits, as an expression over its binary digits.</summary>
    public LinearExpression NewInteger(long minimum, long maximum, string? name = null)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(minimum, maximum);
        BigInteger range = (BigInteger)maximum - minimum;
        Variable[] bits = NewVariables((int)range.GetBitLength(), name);
        LinearExpression offset = LinearExpression.Sum(Enumerable.Range(0, bits.Length), i => (BigInteger.One << i) * bits[i]);
        if (!(range + 1).IsPowerOfTwo)
            Add(offset <= range);
        return offset + minimum;
    }

    /// <summary>Adds a constraint. Only named ones appear in an <see cref="Explanation"/>; several may share a name.</summary>
    public void Add(Constraint constraint, string? name = null) => AddEnforced(constraint, name);

    /// <summary>Adds a constraint that must hold only when the condition is true.</summary>
    public void AddIf(Variable condition, Constraint constraint, string? name = null) =>
        AddEnforced(constraint, name, condition.LiteralIn(this));

    /// <summary>
    /// Adds a constraint that may be broken at a price: the weight is added to an objective that is minimised, and taken
    /// from one that is maximised. It stays when the objective is replaced.
    /// </summary>
    /// <param name="constraint">What should hold.</param>
    /// <param name="weight">The positive price of breaking it.</param>
    /// <param name="objectiveIndex">Which objective pays, 0 being the first. One that was not stated is just its prices.</param>
    /// <returns>A variable that is true when the price is paid. While it is false, the constraint holds.</returns>
    public Variable AddSoft(Constraint constraint, BigInteger weight, int objectiveIndex = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(weight);
        ArgumentOutOfRangeException.ThrowIfNegative(objectiveIndex);
        constraint.RequireOwner(this);
        Variable broken = NewVariable();
        AddIf(!broken, constraint);
        objectives.Penalize(objectiveIndex, weight * broken);
        return broken;
    }

    /// <summary>
    /// Adds rows that are too many to list. The callback sees each candidate solution on the solving thread, and returns
    /// constraints that every real solution satisfies. The candidate is accepted unless it violates one of them.
    /// </summary>
    public void AddLazy(Func<Solution, IEnumerable<Constraint>> separate, string? name = null)
    {
        ArgumentNullException.ThrowIfNull(separate);
        RequireIdle();
        lazySources.Add(new(this, separate, name));
    }

    /// <summary>Requires the conclusion to be true whenever the premise is.</summary>
    public void AddImplication(Variable premise, Variable conclusion, string? name = null) =>
        AddCount([!premise, conclusion], RowSense.AtLeast, 1, name);

    /// <summary>Requires at least one of the variables to be true.</summary>
    public void AddClause(params ReadOnlySpan<Variable> variables) => AddCount(variables, RowSense.AtLeast, 1, null);

    /// <summary>Requires at least one of the variables to be true.</summary>
    public void AddClause(IEnumerable<Variable> variables, string? name = null) => AddAtLeast(1, variables, name);

    /// <summary>Allows at most one of the variables to be true.</summary>
    public void AddAtMostOne(params ReadOnlySpan<Variable> variables) => AddCount(variables, RowSense.AtMost, 1, null);

    /// <summary>Allows at most one of the variables to be true.</summary>
    public void AddAtMostOne(IEnumerable<Variable> variables, string? name = null) => AddAtMost(1, variables, name);

    /// <summary>Requires exactly one of the variables to be true.</summary>
    public void AddExactlyOne(params ReadOnlySpan<Variable> variables) => AddCount(variables, RowSense.Equal, 1, null);

    /// <summary>Requires exactly one of the variables to be true.</summary>
    public void AddExactlyOne(IEnumerable<Variable> variables, string? name = null) => AddExactly(1, variables, name);

    /// <summary>Requires at least <paramref name="count"/> of the variables to be true.</summary>
    public void AddAtLeast(int count, IEnumerable<Variable> variables, string? name = null) =>
        AddCount(Listed(variables), RowSense.AtLeast, count, name);

    /// <summary>Allows at most <paramref name="count"/> of the variables to be true.</summary>
    public void AddAtMost(int count, IEnumerable<Variable> variables, string? name = null) =>
        AddCount(Listed(variables), RowSense.AtMost, count, name);

    /// <summary>Requires exactly <paramref name="count"/> of the variables to be true.</summary>
    public void AddExactly(int count, IEnumerable<Variable> variables, string? name = null) =>
        AddCount(Listed(variables), RowSense.Equal, count, name);

    /// <summary>Creates a variable that is true exactly when the constraint holds.</summary>
    public Variable NewIndicator(Constraint constraint, string? name = null)
    {
        constraint.RequireOwner(this);
        Variable holds = NewVariable(name);
        AddIf(holds, constraint);
        AddIf(!holds, !constraint);
        return holds;
    }

    /// <summary>Creates a variable that is true exactly when all of these are.</summary>
    public Variable NewAnd(params IEnumerable<Variable> variables)
    {
        int[] literals = LiteralsOf(variables);
        Variable all = NewVariable();
        foreach (int literal in literals)
            Rows.AddClause(problem, all.Literal ^ 1, literal);
        Rows.AddClause(problem, [all.Literal, .. literals.Select(literal => literal ^ 1)]);
        return all;
    }

    /// <summary>Creates a variable that is true exactly when at least one of these is.</summary>
    public Variable NewOr(params IEnumerable<Variable> variables)
    {
        int[] literals = LiteralsOf(variables);
        Variable any = NewVariable();
        foreach (int literal in literals)
            Rows.AddClause(problem, any.Literal, literal ^ 1);
        Rows.AddClause(problem, [any.Literal ^ 1, .. literals]);
        return any;
    }

    /// <summary>Creates a variable that is true exactly when an odd number of these are.</summary>
    public Variable NewXor(params IEnumerable<Variable> variables)
    {
        int[] literals = LiteralsOf(variables);
        if (literals.Length < 2)
            return NewOr(literals.Select(literal => new Variable(this, literal)));
        int odd = literals[0];
        foreach (int literal in literals.AsSpan(1))
        {
            int next = NewVariable().Literal;
            for (int signs = 0; signs < 4; signs++)
                Rows.AddClause(problem, odd ^ (signs & 1), literal ^ (signs >> 1), next ^ (signs is 0 or 3 ? 1 : 0));
            odd = next;
        }
        return new(this, odd);
    }

    /// <summary>Replaces all objectives with this one, to be made as small as possible.</summary>
    public void Minimize(LinearExpression objective) => Replace(objective, maximize: false);

    /// <summary>Replaces all objectives with this one, to be made as large as possible.</summary>
    public void Maximize(LinearExpression objective) => Replace(objective, maximize: true);

    /// <summary>Adds an objective to minimise among the solutions that are best by the earlier ones.</summary>
    public void ThenMinimize(LinearExpression objective) => objectives.AppendLater(Admitted(objective), maximize: false);

    /// <summary>Adds an objective to maximise among the solutions that are best by the earlier ones.</summary>
    public void ThenMaximize(LinearExpression objective) => objectives.AppendLater(Admitted(objective), maximize: true);

    /// <summary>
    /// Finds a best solution. A limit or a cancellation throws nothing: the result holds what was found by then.
    /// </summary>
    public Result Solve(SolveOptions? options = null, CancellationToken cancellationToken = default)
    {
        using var call = new Call(this, options, cancellationToken);
        return call.Solve();
    }

    /// <summary>Lists solutions that differ on the chosen variables, in no particular order. Objectives are ignored.</summary>
    public Enumeration Enumerate(
        IEnumerable<Variable> over, int count = int.MaxValue, SolveOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        using var call = new Call(this, options, cancellationToken);
        return call.Enumerate(LiteralsOf(over), count, ranked: false);
    }

    /// <summary>Lists the best solutions that differ on the chosen variables, best first. The gap is ignored.</summary>
    public Enumeration FindBest(
        IEnumerable<Variable> over, int count, SolveOptions? options = null, CancellationToken cancellationToken = default)
    {
        using var call = new Call(this, options, cancellationToken);
        return call.Enumerate(LiteralsOf(over), count, ranked: true);
    }

    /// <summary>
    /// Finds a minimal set of named rows and assumptions that cannot hold together. Unnamed rows always hold. Lazy
    /// callbacks will see candidates that break named rows.
    /// </summary>
    public Explanation Explain(SolveOptions? options = null, CancellationToken cancellationToken = default)
    {
        using var call = new Call(this, options, cancellationToken);
        return call.Explain();
    }

    /// <summary>
    /// Writes the model as OPB, with the options in comments, so that <c>bilp replay</c> does what <see cref="Solve"/>
    /// would. Lazy rows are not known before a solve; <see cref="Result.WriteOpb"/> has them.
    /// </summary>
    public void WriteOpb(Stream stream, SolveOptions? options = null)
    {
        using var call = new Call(this, options, default);
        call.WriteOpb(stream);
    }

    internal string NameOf(int variable) =>
        variableNames[variable] ?? string.Create(CultureInfo.InvariantCulture, $"x{variable + 1}");

    internal int[] LiteralsOf(IEnumerable<Variable> variables) =>
        Array.ConvertAll(Listed(variables), variable => variable.LiteralIn(this));

    internal void CountRunningCalls(int change) => Interlocked.Add(ref runningCalls, change);

    private static Variable[] Listed(IEnumerable<Variable> variables)
    {
        ArgumentNullException.ThrowIfNull(variables);
        return variables as Variable[] ?? [.. variables];
    }

    private void Replace(in LinearExpression objective, bool maximize)
    {
        Admitted(objective);
        objectives.Clear();
        objectives.Append(objective, maximize);
    }

    private LinearExpression Admitted(in LinearExpression objective)
    {
        RequireIdle();
        objective.RequireOwner(this);
        return objective;
    }

    private void AddCount(ReadOnlySpan<Variable> variables, RowSense sense, int count, string? name)
    {
        RequireIdle();
        foreach (Variable variable in variables)
            variable.LiteralIn(this); // All are checked first, so that a refusal leaves no half row.
        foreach (Variable variable in variables)
            problem.Terms.Add(variable.Literal, 1);
        Name(problem.EndRow(sense, count), name);
    }

    private void AddEnforced(in Constraint constraint, string? name, params ReadOnlySpan<int> conditions)
    {
        RequireIdle();
        constraint.RequireOwner(this);
        int start = problem.RowCount;
        if (constraint.Relation == Relation.NotEqual)
        {
            int above = NewVariable().Literal;
            (constraint.Left > constraint.Right).AddEnforcedTo(problem, [above, .. conditions]);
            (constraint.Left < constraint.Right).AddEnforcedTo(problem, [above ^ 1, .. conditions]);
        }
        else if (conditions.IsEmpty)
            constraint.AddTo(problem);
        else
            constraint.AddEnforcedTo(problem, conditions);
        Name(start, name);
    }

    private void Name(int firstRow, string? name)
    {
        if (name is not null)
            namedRows.Add(new(name, firstRow, problem.RowCount));
    }

    private void RequireIdle()
    {
        if (runningCalls != 0)
        {
            throw new InvalidOperationException(
                "The model cannot change while it is being solved. To add rows during a solve, return them from a callback " +
                "given to AddLazy.");
        }
    }
}

/// <summary>The rows from <paramref name="Start"/> up to <paramref name="End"/>, which one constraint became.</summary>
internal readonly record struct NamedRows(string Name, int Start, int End);
