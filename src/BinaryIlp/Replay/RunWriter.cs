using System.Text;
using BinaryIlp.BranchAndBound;
using BinaryIlp.Formats;

namespace BinaryIlp;

/// <summary>
/// Writes a solve as OPB. Assumptions and lazy rows become ordinary rows, so any solver can read the file. The rest goes into
/// comments at its end, which <see cref="RecordedRun"/> reads.
/// </summary>
internal static class RunWriter
{
    public static void Write(RunRecord run, Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        Model model = run.Model;
        Problem problem = run.BuildProblem();
        var rowNames = new string?[problem.RowCount];
        foreach (NamedRows rows in model.NamedRows.Where(rows => rows.End <= run.RowCount))
            rowNames.AsSpan(rows.Start..rows.End).Fill(rows.Name);
        for (int i = 0; i < run.Assumptions.Length; i++)
            rowNames[^(run.Assumptions.Length - i)] = $"assumption {new Variable(model, run.Assumptions[i])}";
        foreach (LazyBatch batch in run.Learned ?? [])
            Rows.Copy(batch.Rows, problem);

        bool maximize = run.Goals is [{ Maximize: true }, ..];
        OpbWriter.Write(ModelFile.FromProblem(problem, model.NameOf, rowNames.ElementAtOrDefault, maximize), stream);
        using var output = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true);
        foreach (FormattableString note in Notes(run))
            output.Write(RecordedRun.Prefix + FormattableString.Invariant(note) + "\n");
    }

    private static IEnumerable<FormattableString> Notes(RunRecord run)
    {
        SolveRequest request = run.Request;
        yield return $"seed {request.Seed}";
        yield return $"threads {request.Threads}";
        yield return $"relaxation {request.Relaxation}";
        yield return $"memory-limit {request.MemoryLimit}";
        yield return $"gap {request.Gap:R}";
        if (request.WorkLimit != long.MaxValue)
            yield return $"work-limit {request.WorkLimit}";
        if (request.KnownBound is { } bound)
            yield return $"known-bound {bound}";
        foreach (int[] literals in request.Hint.Chunk(16))
            yield return $"hint {string.Join(' ', literals.Select(Word))}";
        foreach ((int variable, int priority) in (request.Priorities ?? []).Index())
            yield return $"priority {Word(Lit.Positive(variable))} {priority}";
        foreach ((TermList terms, var constant, _) in run.Goals.Skip(1))
        {
            var words = Enumerable.Range(0, terms.Count).Select(k =>
                FormattableString.Invariant($" {terms.Coefficient(k)} {Word(terms.Literals[k])}"));
            yield return $"then-minimize {constant}{string.Concat(words)}";
        }
        if (run.Learned is not null)
            yield return $"lazy";
        foreach (LazyBatch batch in run.Learned ?? [])
            yield return $"lazy {batch.Call} {batch.Rows.RowCount}";
    }

    private static string Word(int literal) =>
        (Lit.IsNegated(literal) ? "~" : "") + FileVariables.NumberedName(Lit.Variable(literal));
}
