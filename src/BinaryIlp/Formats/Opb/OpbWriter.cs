using BinaryIlp.BranchAndBound;
using BinaryIlp.Formats.Text;

namespace BinaryIlp.Formats.Opb;

/// <summary>
/// Writes strict linear OPB over x1, x2, ...: the engine's objective and rows, term for term and in order. What that cannot say
/// goes into the comments of <see cref="OpbNotes"/>, so reading the file gives the same <see cref="Problem"/>, names and values.
/// </summary>
internal static class OpbWriter
{
    public static void Write(ModelFile file, Stream stream)
    {
        var output = new TextOutput(stream);
        Problem problem = file.Problem;
        output.Write("* #variable= ").Write(problem.VariableCount).Write(" #constraint= ").Write(problem.RowCount).EndLine();
        OpbNotes.Write(file, output);
        if (problem.Objective is { } objective)
        {
            WriteTerms(objective, 0, objective.Count, output.Write("min: "));
            output.EndLine(";");
        }
        for (int row = 0; row < problem.RowCount; row++)
        {
            WriteTerms(problem.Terms, problem.RowStart(row), problem.RowEnd(row), output);
            output.Write(problem.Sense(row) switch { RowSense.AtLeast => ">= ", RowSense.AtMost => "<= ", _ => "= " });
            output.Write(problem.RightSide(row)).EndLine(" ;");
        }
        output.Flush();
    }

    private static void WriteTerms(TermList terms, int start, int end, TextOutput output)
    {
        for (int k = start; k < end; k++)
        {
            int literal = terms.Literals[k];
            output.Write(terms.Coefficient(k).Sign < 0 ? ""u8 : "+"u8).Write(terms.Coefficient(k));
            output.Write(Lit.IsNegated(literal) ? " ~x"u8 : " x"u8).Write(Lit.Variable(literal) + 1).Write(" "u8);
        }
    }
}
