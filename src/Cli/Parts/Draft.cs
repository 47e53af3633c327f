namespace BinaryIlp.Cli.Parts;

/// <summary>
/// A file that gets its name only when it is whole and on the disk. Unlike <see cref="Common.WholeFile"/>, it outlives SIGTERM,
/// which is just when a part has something to save.
/// </summary>
internal sealed class Draft(string folder) : IDisposable
{
    public const string Prefix = ".draft-";

    public FileStream Stream { get; } = new(
        Path.Combine(folder, Prefix + Path.GetRandomFileName()), FileMode.CreateNew, FileAccess.Write, FileShare.Read, 1 << 16);

    public static void Write(string path, Action<Stream> write)
    {
        using var draft = new Draft(Path.GetDirectoryName(path)!);
        write(draft.Stream);
        draft.Publish(_ => path);
    }

    /// <param name="path">Gives the file's place, from the place of the finished draft.</param>
    public string Publish(Func<string, string> path)
    {
        Stream.Flush(flushToDisk: true);
        Stream.Dispose();
        string target = path(Stream.Name);
        File.Move(Stream.Name, target, overwrite: true);
        return target;
    }

    public void Dispose()
    {
        try
        {
            Stream.Dispose();
        }
        finally
        {
            File.Delete(Stream.Name);
        }
    }
}
