using System.Numerics;
using BinaryIlp.Checker.Propagation;
using BinaryIlp.Checker.Rows;
using BinaryIlp.Checker.Text;

namespace BinaryIlp.Checker.Rules;

/// <summary>The rules sol and soli, and the conclusion. Without an objective, every solution costs 0.</summary>
internal sealed class Solutions(Context context)
{
    private readonly Lexer lexer = context.Lexer;
    private readonly Database database = context.Database;
    private readonly Formula formula = context.Formula;

    // The least cost of the logged solutions, and of those among them that also satisfy the file's deleted rows.
    private BigInteger? leastLogged, leastAttained;

    /// <summary>Checks a logged solution, and returns its cost.</summary>
    public BigInteger Log()
    {
        List<int> literals = context.Reader.ReadLiterals();
        Level level = context.Propagator.Open();
        literals.ForEach(context.Propagator.Assume);
        if (context.Propagator.Refutes())
            throw lexer.Reject($"the solution {Blame(literals)}");
        Assignment solution = context.Propagator.Assignment;
        if (database.Live.FirstOrDefault(row => !row.IsSatisfied(solution)) is { } open)
            throw lexer.Reject($"the solution leaves row {open.Id} unsatisfied");

        BigInteger cost = Cost(solution);
        if (lexer.Accept(":"u8) && (formula.Objective is null || lexer.ReadNumber().Big != cost))
            throw lexer.Reject(formula.Objective is null ? "the model has no objective" : $"the solution's value is {cost}");
        leastLogged = BigInteger.Min(cost, leastLogged ?? cost);
        if (formula.Rows.TrueForAll(row => !row.IsDeleted || row.IsSatisfied(solution)))
            leastAttained = BigInteger.Min(cost, leastAttained ?? cost);
        context.Propagator.Close(level);
        return cost;
    }

    /// <summary>Checks a logged solution, and returns the row that asks for a better one.</summary>
    public Row Improve() => formula.Objective is null ? throw lexer.Reject("soli needs an objective") : AtLeast(Log()).Negation();

    public Conclusion Conclude()
    {
        if (lexer.Accept("NONE"u8))
            return new(Claim.None);
        if (formula.Objective is not null)
            return lexer.Accept("BOUNDS"u8) ? ConcludeBounds()
                : throw lexer.Expected("BOUNDS or NONE, as the model has an objective");
        if (lexer.Accept("UNSAT"u8))
            return ConcludeInfeasible(database.ReadHint());
        if (!lexer.Accept("SAT"u8))
            throw lexer.Expected("SAT, UNSAT or NONE, as the model has no objective");
        ReadAttainedCost();
        return new(Claim.Satisfiable);
    }

    private Conclusion ConcludeInfeasible(Row? hint)
    {
        if (leastLogged is not null)
            throw lexer.Reject("infeasibility is claimed after a solution was logged");
        database.RequireContradiction(hint);
        return new(Claim.Infeasible);
    }

    private Conclusion ConcludeBounds()
    {
        BigInteger? lower = ReadBound();
        Row? hint = database.ReadHint();
        BigInteger? upper = ReadBound();
        if (upper is null && lexer.Accept(":"u8))
            context.Reader.ReadLiterals(); // No claim rests on this solution.
        if (lower is null)
            return upper is null ? ConcludeInfeasible(hint) : throw lexer.Reject("the lower bound is INF but the upper is not");

        if (lower > leastLogged)
            throw lexer.Reject($"the lower bound {lower} exceeds the logged value {leastLogged}");
        Row claim = AtLeast(lower.Value);
        if (!claim.IsTrivial && !database.HasContradiction &&
            context.Comparison.FirstImplying(hint is null ? database.Live : [hint], claim) is null)
        {
            throw lexer.Reject(
                $"{(hint is null ? "no live row implies" : $"row {hint.Id} does not imply")} the lower bound {lower}");
        }

        if (upper is not null && ReadAttainedCost() is var attained && attained > upper)
            throw lexer.Reject($"the upper bound {upper} is below the solution's value {attained}");
        return new(Claim.Bounds, lower, upper);
    }

    private BigInteger? ReadBound() => lexer.Accept("INF"u8) ? null : lexer.ReadNumber().Big;

    /// <summary>The cost of a solution of the file itself: the one given here, or else the best one logged.</summary>
    private BigInteger ReadAttainedCost()
    {
        // A colon alone is no solution to VeriPB. Where none was logged, we take it for the empty one.
        if (!lexer.Accept(":"u8) || (lexer.At(';') && leastAttained is not null))
            return leastAttained ?? throw lexer.Reject("no solution of the model has been given or logged");
        Assignment solution = Assign(context.Reader.ReadLiterals())
            ?? throw lexer.Reject("the solution sets a variable both ways");
        return formula.Rows.Find(row => !row.IsSatisfied(solution)) is { } open
            ? throw lexer.Reject($"the solution leaves row {open.Id} of the model unsatisfied")
            : Cost(solution);
    }

    private Assignment? Assign(List<int> literals)
    {
        var assignment = new Assignment();
        assignment.Reserve(formula.Names.Count);
        return literals.TrueForAll(assignment.Set) ? assignment : null;
    }

    /// <summary>Propagates once more, slowly, to name a row in conflict.</summary>
    private string Blame(List<int> literals)
    {
        if (Assign(literals) is not { } assignment)
            return "sets a variable both ways";
        for (int before = -1; before < assignment.Count;)
        {
            before = assignment.Count;
            if (database.Range(1, database.NextId).FirstOrDefault(row => !row.Propagate(assignment)) is { } broken)
                return $"breaks row {broken.Id}";
        }
        return "propagates to a conflict";
    }

    private BigInteger Cost(Assignment solution)
    {
        if (formula.Objective is not { } objective)
            return 0;
        BigInteger cost = -objective.Degree;
        for (int k = 0; k < objective.Length; k++)
        {
            if (solution.IsFree(objective.Literals[k]))
                throw lexer.Reject("the solution leaves a variable of the objective without a value");
            if (solution.IsTrue(objective.Literals[k]))
                cost += objective.Coefficient(k);
        }
        return cost;
    }

    /// <summary>The row "objective ≥ cost".</summary>
    private Row AtLeast(BigInteger cost) =>
        context.Arithmetic.Normalise([.. formula.Objective!.Terms], formula.Objective.Degree + cost);
}
