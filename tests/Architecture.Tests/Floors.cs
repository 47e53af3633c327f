namespace BinaryIlp.Architecture.Tests;

/// <summary>
/// The folders of each project under src, a line for each floor, from the bottom up. A folder may refer to those on earlier
/// lines only, so not to the others on its own. "." is the project's own folder, and "A/*" is each folder under A.
/// </summary>
internal static class Floors
{
    public static Dictionary<string, string[]> ByProject { get; } = new()
    {
        ["Checker"] =
        [
            "Rows",
            "Text Propagation",
            "Rules",
            ".",
        ],
    };
}
