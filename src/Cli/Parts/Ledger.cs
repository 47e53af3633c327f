using System.Globalization;
using System.Numerics;
using BinaryIlp.BranchAndBound;
using BinaryIlp.BranchAndBound.Cubes;
using BinaryIlp.Cli.Common;

namespace BinaryIlp.Cli.Parts;

/// <summary>
/// What one search of a cube showed: no solution in it costs less than <paramref name="Bound"/>, or with null, it has none.
/// </summary>
/// <param name="Division">Null if the search was complete. Otherwise the cube is to be searched in these pieces.</param>
/// <param name="Proof">The name of a complete search's proof, which is its checksum.</param>
internal sealed record Finding(BigInteger? Bound, long Work, long Nodes, Division? Division, string? Proof);

internal sealed record OpenCube(int[] Cube, BigInteger Bound);

/// <summary>What is left below a cube, and what the rest has cost.</summary>
internal sealed record Survey(List<OpenCube> Open, long Work, long Nodes);

/// <summary>
/// The folder's findings, under the names of their cubes. Each is true by itself, whoever wrote it and whenever, so there are no
/// locks. The state of the search is what a walk from the empty cube finds; the parts only say who works where.
/// </summary>
internal sealed class Ledger(SplitFolder folder, Problem problem)
{
    private const string PartList = SplitFolder.PartList, None = "-";

    public SplitFolder Folder => folder;

    /// <summary>The complete search of this cube, if nothing cheaper than the best solution can have escaped it.</summary>
    public Finding? Closing(int[] cube, BigInteger? best) =>
        Read(cube, "closed") is { } finding && (finding.Bound is null || finding.Bound >= best) && HasItsProof(finding)
            ? finding : null;

    public Finding? Stopped(int[] cube) => Read(cube, "open");

    public void Record(int[] cube, Finding finding)
    {
        // Another machine may be at work in the pieces of its own division.
        if (finding.Division is not null && Stopped(cube)?.Division!.Branch is not null)
            return;
        folder.Write(NameOf(cube, finding.Division is null ? "closed" : "open"),
        [
            SplitFolder.FormatCube(cube),
            $"{finding.Bound?.ToString() ?? None} {finding.Work} {finding.Nodes}",
            finding.Division is { } division ? string.Join(' ', division.Encode()) : finding.Proof ?? None,
        ]);
    }

    /// <param name="best">The cost of the folder's best solution.</param>
    public Survey Walk(IEnumerable<int[]> cubes, BigInteger? best)
    {
        List<OpenCube> open = [];
        (long work, long nodes, BigInteger least) = (0, 0, problem.LeastCost());
        bool isAnswered = best is not null && problem.Objective is null;
        foreach (int[] cube in cubes)
            Visit(cube, least);
        return new(isAnswered ? [] : open, work, nodes);

        void Visit(int[] cube, BigInteger bound)
        {
            Finding? closing = Closing(cube, best), finding = closing ?? Stopped(cube);
            (work, nodes) = (work + (finding?.Work ?? 0), nodes + (finding?.Nodes ?? 0));
            if (closing is not null)
                return;
            bound = BigInteger.Max(bound, finding?.Bound ?? bound);
            if (finding?.Division?.Branch is null)
                open.Add(new(cube, bound));
            foreach ((int[] piece, _) in finding?.Division?.Branch is null ? [] : finding.Division.Leaves(cube))
                Visit(piece, bound);
        }
    }

    /// <summary>The answer for the whole model, from a walk that began at the empty cube.</summary>
    public SolveOutcome Outcome(Survey survey, SolutionStore solutions)
    {
        (bool isClosed, bool isSolved) = (survey.Open.Count == 0, solutions.Best is not null);
        BigInteger? bound = survey.Open.Select(open => (BigInteger?)open.Bound).Append(solutions.Cost).Min();
        return new()
        {
            Status = isClosed ? isSolved ? OutcomeStatus.Optimal : OutcomeStatus.Infeasible
                : isSolved ? OutcomeStatus.Feasible : OutcomeStatus.Unknown,
            Solution = solutions.Best,
            Cost = problem.Objective is null ? null : solutions.Cost,
            Bound = problem.Objective is null ? null : bound,
            Work = survey.Work,
            Nodes = survey.Nodes,
        };
    }

    public void WriteParts(IEnumerable<IEnumerable<int[]>> parts) =>
        folder.Write(PartList, parts.Select(cubes => string.Join(',', cubes.Select(SplitFolder.FormatCube))));

    /// <summary>The cubes of part 1, part 2 and so on. Null if the list is missing or was rejected.</summary>
    public int[][][]? ReadParts() => Parse(PartList, lines => Array.ConvertAll(lines, line => line
        .Split(',', StringSplitOptions.RemoveEmptyEntries)
            .Select(cube => Array.ConvertAll(Numbers(cube)[..^1], Literal)).ToArray()));

    public int[][][] RequireParts() => ReadParts()
        ?? throw new UsageException(
            $"{folder.PathOf(PartList)} is missing or damaged. `bilp split {folder.Root} --parts N` writes it anew.");

    private static string NameOf(int[] cube, string kind) => $"cubes/{Checksum.Of(SplitFolder.FormatCube(cube))}.{kind}";

    private static int[] Numbers(string line) =>
        Array.ConvertAll(line.Split(' '), word => int.Parse(word, CultureInfo.InvariantCulture));

    private static long Count(string word) => long.Parse(word, CultureInfo.InvariantCulture);

    private int Literal(int number) =>
        number != 0 && Math.Abs(number) <= problem.VariableCount
            ? Lit.Of(Math.Abs(number) - 1, number > 0) : throw new FormatException();

    private Finding? Read(int[] cube, string kind) => Parse(NameOf(cube, kind), lines =>
    {
        if (lines is not [var own, var numbers, var rest] || own != SplitFolder.FormatCube(cube)
            || numbers.Split(' ') is not [var bound, var work, var nodes])
            throw new FormatException();
        Division? division = kind == "closed" ? null
            : Division.Decode(Numbers(rest), problem.VariableCount) ?? throw new FormatException();
        return new Finding(
            bound == None ? null : BigInteger.Parse(bound, CultureInfo.InvariantCulture), Count(work), Count(nodes), division,
            division is null && folder.HasProofs ? rest : null);
    });

    private TResult? Parse<TResult>(string name, Func<string[], TResult> parse)
        where TResult : class
    {
        string[]? lines = folder.Read(name);
        try
        {
            return lines is null ? null : parse(lines);
        }
        catch (Exception failure) when (failure is FormatException or OverflowException)
        {
            folder.Reject(name, "it does not fit the model");
            return null;
        }
    }

    private bool HasItsProof(Finding finding)
    {
        string name = $"proofs/{finding.Proof}", path = folder.PathOf(name);
        if (finding.Proof is null || (File.Exists(path) && Checksum.Of(File.OpenRead(path)) == finding.Proof))
            return true;
        folder.Reject(name, File.Exists(path) ? "it is damaged" : "it is missing");
        return false;
    }
}
