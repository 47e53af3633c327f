using BinaryIlp.Checker.Rules;
using BinaryIlp.Checker.Text;

namespace BinaryIlp.Checker;

/// <summary>
/// Checks a VeriPB 3.0 proof against a linear OPB file.
///
/// Every rule keeps one invariant: for each solution of the file that costs less than all logged solutions, the live rows
/// have a solution that costs no more. So lower bounds and infeasibility carry over from the live rows to the file.
/// Deletion only loosens the live rows, and needs no check, since upper bounds and satisfiability never rest on them:
/// those need an assignment that satisfies the file's own rows.
/// </summary>
internal static class ProofChecker
{
    /// <exception cref="CheckException">The file is not strict linear OPB, or the proof does not hold.</exception>
    public static Conclusion Check(Stream opb, Stream proof) => Check(Formula.Read(opb), proof);

    /// <summary>Uses the formula up: it cannot serve a second proof.</summary>
    public static Conclusion Check(Formula formula, Stream proof) => new Proof(formula, new Lexer(proof, Source.Proof)).Check();
}
