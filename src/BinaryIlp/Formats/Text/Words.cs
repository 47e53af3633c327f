using System.Text;

namespace BinaryIlp.Formats.Text;

internal static class Words
{
    /// <summary>Whether the word is one of the keywords, in any letter case.</summary>
    public static bool IsAnyOf(this ReadOnlySpan<byte> word, params ReadOnlySpan<string> keywords)
    {
        foreach (string keyword in keywords)
        {
            if (word.Length == keyword.Length && Ascii.EqualsIgnoreCase(word, keyword))
                return true;
        }
        return false;
    }

    public static bool IsMinimize(this ReadOnlySpan<byte> word) => word.IsAnyOf("min", "minimize", "minimise", "minimum");

    public static bool IsMaximize(this ReadOnlySpan<byte> word) => word.IsAnyOf("max", "maximize", "maximise", "maximum");

    public static bool IsInfinity(this ReadOnlySpan<byte> word) => word.IsAnyOf("inf", "infinity");
}
