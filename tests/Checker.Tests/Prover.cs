using System.Numerics;
using System.Text;

namespace BinaryIlp.Checker.Tests;

/// <summary>Writes proofs for small models: random steps whose results it works out itself, and then an enumeration.</summary>
internal sealed class Prover(SmallModel model, Random random)
{
    private readonly StringBuilder text = new($"f {model.Rows.Length} ;\n");
    private int nextId = model.Rows.Length + 1;
    private int? best;

    public Dictionary<int, Inequality> Live { get; } = model.Rows.Index().ToDictionary(row => row.Index + 1, row => row.Item);

    /// <summary>The rules so far.</summary>
    public string Steps => text.ToString();

    public bool IsRup(Inequality row) => Inequality.Conflict([row.Negation(), .. Live.Values]);

    public int Add(string rule, Inequality row, int idsUsedUp = 0)
    {
        nextId += idsUsedUp;
        Write($"@c{nextId} {rule} ;");
        Live[nextId] = row;
        return nextId++;
    }

    public void Delete(int id)
    {
        Write($"del id {Name(id)} ;");
        Live.Remove(id);
    }

    public int AnyId() => Live.Keys.ElementAt(random.Next(Live.Count));

    public void AddPol()
    {
        (string steps, Inequality row) = Expression(random.Next(5));
        Write($"e {row} : {Name(Add($"pol {steps}", row))} ;");
    }

    /// <summary>Adds a random row if it follows by unit propagation, under any rule that can show so.</summary>
    public void TryRup()
    {
        Inequality row = SmallModel.DrawRow(random, model.Count);
        if (!IsRup(row))
            return;
        _ = random.Next(4) switch
        {
            0 => Add($"rup {row} : ~ {string.Join(' ', Live.Keys.Select(Name))}", row),
            1 => Add($"pbc {row} : subproof\nrup >= 1 ;\nqed : -1", row, idsUsedUp: 2),
            _ => Add($"rup {row}", row),
        };
    }

    /// <summary>Offers the checker a random <c>red</c> step, sound or not, and keeps it if it passes.</summary>
    public bool TryRed()
    {
        Inequality row = SmallModel.DrawRow(random, model.Count);
        string witness = string.Concat(Enumerable.Range(0, model.Count).Where(v => random.Next(row.A[v] == 0 ? 5 : 2) == 0)
            .Select(v => $"x{v + 1} -> {(random.Next(3) == 0 ? AnyLiteral().Text : row.A[v] > 0 ? "1" : "0")} "));
        string rule = $"red {row} : {witness}";
        if (IsRup(row) || Checking.Failure(model.Opb, Checking.Wrap($"{Steps}{rule} ;")) is not null)
            return false;
        Add(rule, row);
        return true;
    }

    /// <summary>A whole proof of the optimum, or of infeasibility.</summary>
    public string Prove()
    {
        for (int k = random.Next(10); k > 0; k--)
        {
            if (random.Next(3) == 0)
                AddPol();
            TryRup();
            TryRed();
        }
        string last = Enumerate(0, 0) is int id ? Name(id) : null;
        string solution = best is null ? null : Solution(best.Value);
        return Checking.Wrap(Steps, (model.Objective, best) switch
        {
            (null, null) => $"UNSAT : {last}",
            (null, _) => $"SAT : {solution}",
            (_, null) => $"BOUNDS INF : {last} INF",
            (_, int values) => $"BOUNDS {model.Cost(values)} : {last} {model.Cost(values)} : {solution}",
        });
    }

    private static BigInteger Mod(BigInteger a, BigInteger d) => ((a % d) + d) % d;

    private static BigInteger Ceiling(BigInteger a, BigInteger d) => (a + Mod(-a, d)) / d;

    private void Write(string line) => text.Append(line).Append('\n');

    private string Name(int id) =>
        random.Next(4) == 0 ? $"{id - nextId}" : id > model.Rows.Length && random.Next(2) == 0 ? $"@c{id}" : $"{id}";

    private string Solution(int values) =>
        string.Join(' ', Enumerable.Range(0, model.Count).Select(v => Inequality.Literal(v, Inequality.Bit(values, v))));

    private (string Text, Inequality Axiom) AnyLiteral()
    {
        (int v, bool value) = (random.Next(model.Count), random.Next(2) == 0);
        Inequality unit = Inequality.Excluding(model.Count, 1 << v, value ? 0 : 1 << v);
        return (Inequality.Literal(v, value), unit with { Side = unit.Side - 1 });
    }

    /// <summary>
    /// The id of a clause that excludes these first values, or null once a model without objective is satisfied.
    /// </summary>
    private int? Enumerate(int depth, int values)
    {
        Inequality clause = Inequality.Excluding(model.Count, (1 << depth) - 1, values);
        if (IsRup(clause))
            return Add($"rup {clause}", clause);
        if (depth == model.Count)
        {
            best = values;
            if (model.Objective is null)
                return null;
            Add($"soli {Solution(values)}", (model.Objective with { Side = model.Cost(values) }).Negation());
            return Add($"rup {clause}", clause);
        }
        if (Enumerate(depth + 1, values) is not int left || Enumerate(depth + 1, values | 1 << depth) is not int right)
            return null;
        int id = Add(random.Next(2) == 0 ? $"rup {clause}" : $"pol {Name(left)} {Name(right)} + 2 d", clause);
        Delete(left);
        Delete(right);
        return id;
    }

    private (string Steps, Inequality Row) Expression(int depth)
    {
        if (depth == 0)
            return Live.Count > 0 && random.Next(5) > 0 && AnyId() is int id ? (Name(id), Live[id]) : AnyLiteral();
        (string steps, Inequality row) = Expression(depth - 1);
        BigInteger k = (SmallModel.Scale(random) * random.Next(1, 4)) + random.Next(3);
        Func<BigInteger, BigInteger> Mixed(BigInteger r) => a => (r * Ceiling(a, k)) - BigInteger.Max(r - Mod(a - 1, k) - 1, 0);
        int v = random.Next(model.Count);
        switch (random.Next(12))
        {
            case 0 or 1:
                return ($"{steps} {k} *", row.Times(k));
            case 2:
                return ($"{steps} {k} d", row.MapLiterals(a => Ceiling(a, k), Ceiling(row.Degree, k)));
            case 3:
                return ($"{steps} {k} c", row.MapVariables(a => Ceiling(a, k), Ceiling(row.Side, k)));
            case 4:
                return ($"{steps} {k} n",
                    row.MapLiterals(Mixed(Mod(row.Degree, k)), Mod(row.Degree, k) * Ceiling(row.Degree, k)));
            case 5:
                return ($"{steps} {k} m", row.MapVariables(Mixed(Mod(row.Side, k)), Mod(row.Side, k) * Ceiling(row.Side, k)));
            case 6:
                return ($"{steps} s", row.MapLiterals(a => BigInteger.Max(0, BigInteger.Min(a, row.Degree)), row.Degree));
            case 7:
                return ($"{steps} {k} -", row with { Side = row.Side - k });
            case 8:
                return ($"{steps} x{v + 1} w",
                    new([.. row.A.Select((a, u) => u == v ? 0 : a)], row.Side - BigInteger.Max(row.A[v], 0)));
            default:
                (string more, Inequality other) = Expression(random.Next(depth));
                return (random.Next(2) == 0 ? $"{steps} {more} +" : $"{more} {steps} +", row.Plus(other));
        }
    }
}
