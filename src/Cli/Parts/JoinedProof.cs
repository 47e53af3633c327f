using System.Numerics;
using System.Text;
using BinaryIlp.BranchAndBound;
using BinaryIlp.BranchAndBound.Cubes;
using BinaryIlp.Formats;

namespace BinaryIlp.Cli.Parts;

/// <summary>
/// One proof for the whole model. It logs the best solution, which asks for a better one. Each closed cube's proof then gives the
/// clause "not this cube", and the clauses of two branches give that of their parent, up to the empty clause.
/// </summary>
internal sealed class JoinedProof
{
    private readonly Ledger ledger;
    private readonly ModelFile file;
    private readonly BigInteger? best;
    private readonly TextWriter output;
    private readonly CubeProof steps;

    private JoinedProof(Ledger ledger, ModelFile file, BigInteger? best, TextWriter output) =>
        (this.ledger, this.file, this.best, this.output, steps) = (ledger, file, best, output, new(file.Problem, output));

    /// <summary>While cubes are open, the proof only shows the solution, and the bound that the objective alone gives.</summary>
    public static void Write(Ledger ledger, ModelFile file, SolveOutcome outcome, Stream stream)
    {
        using var output = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true) { NewLine = "\n" };
        new JoinedProof(ledger, file, outcome.Cost, output).Write(outcome);
    }

    private void Write(SolveOutcome outcome)
    {
        Problem problem = file.Problem;
        output.WriteLine($"pseudo-Boolean proof version 3.0\nf {steps.RowCount} ;");
        string values = string.Concat(outcome.Solution?.Select((value, v) => Name(Lit.Of(v, value)) + " ") ?? []);
        if (outcome.Solution is not null)
            output.WriteLine(problem.Objective is null ? $"sol {values};" : $"{CubeProof.Cutoff} soli {values};");
        bool isRefuted = outcome.Status == OutcomeStatus.Infeasible
            || (outcome.Status == OutcomeStatus.Optimal && best is not null);
        if (isRefuted)
            Refute([]);

        string Value(BigInteger? cost) => (cost - problem.ObjectiveConstant)?.ToString() ?? "INF";
        string claim = problem.Objective is not null ? $"BOUNDS {Value(isRefuted ? best : problem.LeastCost())} {Value(best)}"
            : isRefuted ? "UNSAT" : outcome.Solution is null ? "NONE" : "SAT";
        output.WriteLine(
            $"output NONE ;\nconclusion {claim} {(values.Length > 0 ? ": " : "")}{values};\nend pseudo-Boolean proof ;");
    }

    private void Refute(int[] cube)
    {
        if (ledger.Closing(cube, best) is not { } finding)
        {
            Refute(cube, ledger.Stopped(cube)?.Division is { Branch: not null } division ? division
                : throw new IOException($"{ledger.Folder.Root} changed while its proofs were joined. Merge it again."));
            return;
        }

        // All of level 1 goes afterwards, so the next cube can use the same names.
        const string Guard = CubeProof.Guard;
        output.WriteLine("setlvl 1 ;");
        for (int k = 0; k < cube.Length; k++)
            output.WriteLine($"{CubeProof.Unit(k + 1)} red 1 ~{Guard} 1 {Name(cube[k])} >= 1 : {Guard} -> 0 ;");
        output.WriteLine($"red 1 {Guard} {Negation(cube)}>= 1 : {Guard} -> 1 ;");
        steps.Restate(ledger.Folder.PathOf($"proofs/{finding.Proof}"), best);
        output.WriteLine($"setlvl 0 ;\nrup {Negation(cube)}>= 1 ;\nwiplvl 1 ;");
    }

    private void Refute(int[] cube, Division division)
    {
        if (division.Branch is not var (variable, whenTrue, whenFalse))
        {
            Refute(cube);
            return;
        }
        Refute([.. cube, Lit.Positive(variable)], whenTrue);
        Refute([.. cube, Lit.Negative(variable)], whenFalse);
        output.WriteLine($"rup {Negation(cube)}>= 1 ;");
    }

    private string Negation(int[] cube) => string.Concat(cube.Select(literal => $"1 {Name(literal ^ 1)} "));

    private string Name(int literal) => (Lit.IsNegated(literal) ? "~" : "") + file.ProofVariableName(Lit.Variable(literal));
}
