namespace BinaryIlp.Architecture.Tests.Specimen.Plugins;

/// <summary>It knows its neighbour, and its namespace is not its folder.</summary>
internal static class SecondPlugin
{
    public static object Run() => new First.FirstPlugin();
}
