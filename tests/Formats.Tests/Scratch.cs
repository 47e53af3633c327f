namespace BinaryIlp.Formats.Tests;

/// <summary>A folder for one test's files, and the command to run on them.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("bilp-formats-").FullName;

    public static (int Code, string Output, string Error) Bilp(params string[] args)
    {
        using StringWriter output = new(), error = new();
        return (Cli.Program.Run(args, output, error), output.ToString(), error.ToString());
    }

    public string PathOf(string name) => Path.Combine(Folder, name);

    public string Save(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
