namespace BinaryIlp.Architecture.Tests;

public class FloorTests
{
    public static TheoryData<string> Projects => [.. Floors.ByProject.Keys];

    [Theory]
    [MemberData(nameof(Projects))]
    public void References_point_down_and_a_folder_is_a_namespace(string name)
    {
        var project = Project.UnderSrc(name);
        string[] faults = [.. project.Faults(Floors.ByProject[name]), .. project.MisnamedFiles()];
        Assert.True(faults.Length == 0, string.Join('\n', faults));
    }
}
