using System.Text;

namespace BinaryIlp.Checker.Tests;

internal static class Checking
{
    public static string Wrap(string steps, string conclusion = "NONE") =>
        $"pseudo-Boolean proof version 3.0\n{steps}\noutput NONE ;\nconclusion {conclusion} ;\nend pseudo-Boolean proof ;";

    public static MemoryStream Bytes(string text) => new(Encoding.UTF8.GetBytes(text));

    public static Conclusion Check(string opb, string proof) => ProofChecker.Check(Bytes(opb), Bytes(proof));

    /// <summary>Null if the proof is accepted.</summary>
    public static CheckException Failure(string opb, string proof) => Try(opb, proof).Failure;

    public static (Conclusion Conclusion, CheckException Failure) Try(string opb, string proof)
    {
        try
        {
            return (Check(opb, proof), null);
        }
        catch (CheckException failure)
        {
            return (null, failure);
        }
    }
}
