namespace BinaryIlp.Formats.Text;

/// <summary>A set of bytes. Unlike SearchValues, it needs no code compiled at start-up.</summary>
internal readonly struct AsciiSet
{
    private readonly bool[] members = new bool[256];

    public AsciiSet(string characters)
    {
        foreach (char c in characters)
            members[c] = true;
    }

    public bool Contains(byte c) => members[c];
}
