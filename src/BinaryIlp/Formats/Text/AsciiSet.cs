namespace BinaryIlp.Formats;

/// <summary>A set of bytes that costs nothing to speak of at start-up, as SearchValues does not.</summary>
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
