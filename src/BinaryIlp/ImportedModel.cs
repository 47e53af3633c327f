using System.Numerics;
using BinaryIlp.BranchAndBound;
using BinaryIlp.Formats;
using BinaryIlp.Formats.Reading;
using BinaryIlp.Modelling;

namespace BinaryIlp;

/// <summary>A model read from OPB, WBO, DIMACS CNF, WCNF, LP or MPS, plain or gzipped. The content tells the format.</summary>
public sealed class ImportedModel
{
    private ImportedModel(ModelFile file)
    {
        (ObjectiveDecimalPlaces, Warnings) = (file.ObjectivePlaces, file.Warnings);
        Problem problem = file.Problem;
        var variables = new Dictionary<string, LinearExpression>(StringComparer.Ordinal);
        var columnNames = new string?[problem.VariableCount];
        for (int v = 0; v < file.Variables.Count; v++)
        {
            (string name, IntegerRange range, int first) =
                (file.Variables.Name(v), file.Variables.Range(v), file.Variables.FirstColumn(v));
            var bits = new TermList();
            for (int bit = 0; bit < range.BitCount; bit++)
            {
                columnNames[first + bit] = range == IntegerRange.Binary ? name : FormattableString.Invariant($"{name}[{bit}]");
                bits.Add(Lit.Positive(first + bit), range.Weight(bit));
            }
            if (range.Lower.Places == 0)
                variables[name] = new(Model, bits, range.Lower.Units);
        }
        Variables = variables.AsReadOnly();
        foreach (string? name in columnNames)
            Model.NewVariable(name);

        for (int row = 0; row < problem.RowCount; row++)
        {
            LinearExpression sum = Sum(problem.Terms, problem.RowStart(row), problem.RowEnd(row), 0);
            BigInteger side = problem.RightSide(row);
            Model.Add(problem.Sense(row) switch
            {
                RowSense.AtLeast => sum >= side,
                RowSense.AtMost => sum <= side,
                _ => sum == side
            }, file.Rows.Name(row));
        }
        if (problem.Objective is not { } objective)
            return;
        LinearExpression cost = Sum(objective, 0, objective.Count, problem.ObjectiveConstant);
        if (file.Maximize)
            Model.Maximize(-cost);
        else
            Model.Minimize(cost);
    }

    /// <summary>The model, which may be extended like any other.</summary>
    public Model Model { get; } = new();

    /// <summary>
    /// The file's variables by name, for <see cref="Result.ValueOf"/> and for further constraints. One that is fixed at a
    /// fraction is left out.
    /// </summary>
    public IReadOnlyDictionary<string, LinearExpression> Variables { get; }

    /// <summary>The model's objective is the file's times ten to this power, which makes it an integer.</summary>
    public int ObjectiveDecimalPlaces { get; }

    /// <summary>Doubts about the file, such as a header that announces more rows than follow.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Reads a stream to its end, and leaves it open.</summary>
    /// <param name="stream">The file's bytes.</param>
    /// <param name="fileName">What messages call the file.</param>
    /// <param name="cancellationToken">Ends the reading with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="FormatException">
    /// The file is no model that can be solved. The message gives the place and cause.
    /// </exception>
    public static ImportedModel Read(Stream stream, string fileName = "model", CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(fileName);
        return new(ModelReader.Read(stream, fileName, cancellationToken));
    }

    private LinearExpression Sum(TermList source, int start, int end, BigInteger constant)
    {
        var terms = new TermList();
        Rows.CopyTerms(source, start, end, terms);
        return new(Model, terms, constant);
    }
}
