namespace BinaryIlp.Architecture.Tests;

public class FloorTests
{
    public static TheoryData<string> Projects =>
        [.. Directory.GetFiles(Path.Combine(Repository.Root, "src"), "*.csproj", SearchOption.AllDirectories)
            .Select(Path.GetFileNameWithoutExtension)];

    [Theory]
    [MemberData(nameof(Projects))]
    public void References_point_down_and_a_folder_is_a_namespace(string name)
    {
        Assert.True(Floors.ByProject.ContainsKey(name), $"Floors.cs has no table for src/{name}.");
        var project = Project.UnderSrc(name);
        string[] faults = [.. project.Faults(Floors.ByProject[name]), .. project.MisnamedFiles()];
        Assert.True(faults.Length == 0, string.Join('\n', faults));
    }
}
