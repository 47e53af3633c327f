using System.Numerics;
using BinaryIlp.Checker;
using BinaryIlp.Checker.Rules;
using BinaryIlp.Checker.Text;
using BinaryIlp.Cli.Common;
using BinaryIlp.Formats;
using BinaryIlp.Formats.Opb;
using BinaryIlp.Formats.Reading;

namespace BinaryIlp.Cli.Check;

/// <summary><c>bilp check FILE --proof PROOF</c>: hands the checker the OPB text that the proof refers to, and reports.</summary>
internal static class ProofCheck
{
    /// <summary>Returns an <see cref="ExitCode"/>.</summary>
    public static int Run(string modelPath, string proofPath, TextWriter output)
    {
        if (modelPath == "-" && proofPath == "-")
            throw new UsageException("the model and the proof cannot both come from standard input.");
        using Stream proof = InputFile.Open(proofPath);
        (ModelFile file, Formula formula, bool converted) = Load(modelPath);
        if (converted)
            output.WriteLine("c the proof is checked against the model as `bilp convert` writes it in OPB");
        try
        {
            Report(ProofChecker.Check(formula, proof), file, output);
            return ExitCode.Answered;
        }
        catch (CheckException failure)
        {
            output.WriteLine($"c {Locate(failure, proofPath)}");
            output.WriteLine("s NOT VERIFIED");
            return ExitCode.Rejected;
        }
    }

    /// <summary>
    /// The checker parses strict OPB itself. The solver's reader then serves only to name the objective's units.
    /// </summary>
    public static (ModelFile File, Formula Formula, bool Converted) Load(string path)
    {
        // The text is read twice, and may come from a pipe.
        var text = new MemoryStream();
        using (Stream input = InputFile.Open(path))
            input.CopyTo(text);
        ModelFile file = ModelReader.Read(Rewound(text), InputFile.DisplayName(path));
        try
        {
            if (file.IsStrictOpb || (file.Format == FileFormat.Opb && ConversionKeepsNames(file)))
                return (file, Formula.Read(Rewound(text)), false);
        }
        catch (CheckException failure) when (file.IsStrictOpb)
        {
            throw new FormatException(Locate(failure, path));
        }
        catch (CheckException)
        {
            // It has more than labels that strict OPB lacks.
        }
        text.SetLength(0);
        OpbWriter.Write(file, text);
        return (file, Formula.Read(Rewound(text)), true);
    }

    /// <summary>Then a file with labels means the same as its conversion, and a proof may use the labels.</summary>
    private static bool ConversionKeepsNames(ModelFile file) => Enumerable.Range(0, file.Variables.Count)
        .All(i => file.Variables.Name(i) == file.ProofVariableName(file.Variables.FirstColumn(i)));

    private static MemoryStream Rewound(MemoryStream text) => new(text.GetBuffer(), 0, (int)text.Length, writable: false);

    private static string Locate(CheckException failure, string path) =>
        $"{InputFile.DisplayName(path)}:{failure.Line}:{failure.Column}: {failure.Message}";

    private static void Report(Conclusion conclusion, ModelFile file, TextWriter output)
    {
        (string meaning, string verdict) = conclusion.Claim switch
        {
            Claim.Satisfiable => ("the model has a solution", "SATISFIABLE"),
            Claim.Infeasible => ("the model has no solution", "UNSATISFIABLE"),
            Claim.Bounds => (Bounds(conclusion, file),
                $"BOUNDS {conclusion.Lower} <= obj <= {conclusion.Upper?.ToString() ?? "INF"}"),
            _ => ("nothing: every step holds, but the proof makes no claim", "NO CONCLUSION"),
        };
        output.WriteLine($"c proven: {meaning}");
        output.WriteLine($"s VERIFIED {verdict}");
    }

    private static string Bounds(Conclusion conclusion, ModelFile file)
    {
        string Value(BigInteger? cost) => file.FormatObjective(cost!.Value + file.Problem.ObjectiveConstant);

        string optimum = file.Maximize ? "maximum" : "minimum", bound = Value(conclusion.Lower);
        return conclusion.Upper is null ? $"no solution has a value {(file.Maximize ? "above" : "below")} {bound}"
            : conclusion.Upper == conclusion.Lower ? $"the {optimum} is {bound}"
            : file.Maximize ? $"the {optimum} is between {Value(conclusion.Upper)} and {bound}"
            : $"the {optimum} is between {bound} and {Value(conclusion.Upper)}";
    }
}
