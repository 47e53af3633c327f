using BinaryIlp.BranchAndBound;
using BinaryIlp.Formats.Reading;

namespace BinaryIlp.Peers.Small;

/// <summary>The samples' examples and the corpus's compiler instances, up to 200 variables.</summary>
internal static class SmallModels
{
    private const int MostVariables = 200;

    public static List<PlainModel> Load(string corpus)
    {
        var problems = FromSamples().Concat(Files(Path.Combine(corpus, "compiler")).Select(path => (Name(path), Read(path))));
        return [.. problems.Where(p => p.Item2.VariableCount <= MostVariables).Select(p => PlainModel.From(p.Item1, p.Item2))];
    }

    private static IEnumerable<(string, Problem)> FromSamples()
    {
        foreach (string path in Files("samples/Extraction/examples"))
        {
            // The peers have no rule against cycles, so all three solvers get the positions that spell it out.
            Model model = new Extraction.DagExtractor(Extraction.EGraph.Parse(File.ReadAllText(path))).Model;
            yield return ($"extract {Name(path)}", model.Solve().Run.BuildWhole());
        }
        foreach (string path in Files("samples/RegisterAllocation/examples"))
        {
            var code = RegisterAllocation.Code.Parse(File.ReadAllText(path));
            foreach (int registers in (int[])[3, 5])
                yield return ($"allocate {Name(path)}, {registers} registers",
                    new RegisterAllocation.Allocator(code, registers).Model.Problem);
        }
        foreach (string path in Files("samples/Scheduling/examples"))
            yield return ($"schedule {Name(path)}",
                new Scheduling.Scheduler(Scheduling.BasicBlock.Parse(File.ReadAllText(path))).Model.Problem);
    }

    private static IEnumerable<string> Files(string folder) => Directory.GetFiles(folder).Order(StringComparer.Ordinal);

    private static string Name(string path) => Path.GetFileName(path).Split('.')[0];

    private static Problem Read(string path)
    {
        using FileStream stream = File.OpenRead(path);
        return ModelReader.Read(stream, path).Problem;
    }
}
