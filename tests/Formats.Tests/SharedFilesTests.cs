using System.Text.Json;

namespace BinaryIlp.Formats.Tests;

public class SharedFilesTests
{
    [TheoryNeeding(TheoryNeedingAttribute.Corpus)]
    [InlineData("../inputs")]
    [InlineData("dialects")]
    public void Every_listed_file_gives_its_expected_result(string name)
    {
        string folder = Path.Combine(TheoryNeedingAttribute.Shared, name);
        string[][] lines = [.. File.ReadLines(Path.Combine(folder, "expected.tsv")).Skip(1).Select(line => line.Split('\t'))];
        Assert.NotEmpty(lines);
        Assert.All(lines, fields =>
        {
            string result = Solve(Path.Combine(folder, fields[0]));
            if (fields[1].Split(' ', 2) is ["error", string cause])
                Assert.True(result.StartsWith("error", StringComparison.Ordinal) && result.Contains(cause), result);
            else
                Assert.Equal(fields[1], result);
        });
    }

    /// <summary>The command's result in the words of an expected.tsv.</summary>
    internal static string Solve(string path)
    {
        (int code, string output, string error) = Scratch.Bilp("solve", path, "--json", "--time-limit", "60");
        if (code != 0)
            return (code == 2 ? "error " : "defect ") + error;
        using var json = JsonDocument.Parse(output);
        string status = json.RootElement.GetProperty("status").GetString(),
            objective = json.RootElement.GetProperty("objective").GetRawText();
        return objective != "null" ? $"{status} {objective}" : status == "optimal" ? "satisfiable" : status;
    }
}
