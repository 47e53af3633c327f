using BinaryIlp.Cli.Common;
using BinaryIlp.Formats;
using BinaryIlp.Formats.Reading;

namespace BinaryIlp.Cli.Check;

/// <summary>
/// The model that an answer is checked against. A file with rounded decimals has two readings, and an answer may be for either.
/// </summary>
internal sealed class Readings
{
    private readonly Func<Stream> open;

    public Readings(string path, bool exactDecimals)
    {
        (Name, open) = (InputFile.DisplayName(path), InputFile.Repeatable(path));
        First = Read(exactDecimals);
    }

    public string Name { get; }

    public ModelFile First { get; }

    public Stream Text() => open();

    /// <summary>The reading of every digit, if it is another one and gives a model.</summary>
    public ModelFile? Exact()
    {
        try
        {
            return First.HasRoundedDecimals ? Read(exactDecimals: true) : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>Which of the two readings this is; null if there is only one.</summary>
    public string? Describe(ModelFile file) => !First.HasRoundedDecimals ? null
        : file.HasRoundedDecimals ? "rounded decimals were read as fractions"
        : "every digit was read exactly, as by --exact-decimals";

    private ModelFile Read(bool exactDecimals)
    {
        using Stream text = open();
        return ModelReader.Read(text, Name, exactDecimals);
    }
}
