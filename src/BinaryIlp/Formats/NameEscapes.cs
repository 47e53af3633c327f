using System.Globalization;
using System.Text;

namespace BinaryIlp.Formats;

/// <summary>Makes any name one word, for <c>v</c> lines and comments, by writing the bytes in the way as %XX.</summary>
internal static class NameEscapes
{
    public static string Escape(string name)
    {
        StringBuilder? text = null;
        for (int i = 0; i < name.Length; i++)
        {
            char c = name[i];
            bool escape = char.IsWhiteSpace(c) || char.IsControl(c) || c == '=' || (i == 0 && c is '-' or '~')
                || (c == '%' && i + 2 < name.Length && char.IsAsciiHexDigit(name[i + 1]) && char.IsAsciiHexDigit(name[i + 2]));
            if (!escape)
            {
                text?.Append(c);
                continue;
            }
            text ??= new StringBuilder(name, 0, i, name.Length + 8);
            foreach (byte b in Encoding.UTF8.GetBytes(name, i, 1))
                text.Append('%').Append(b.ToString("X2", CultureInfo.InvariantCulture));
        }
        return text?.ToString() ?? name;
    }

    public static ReadOnlySpan<byte> Unescape(ReadOnlySpan<byte> word)
    {
        if (!word.Contains((byte)'%'))
            return word;
        var name = new byte[word.Length];
        int length = 0;
        for (int i = 0; i < word.Length; i++)
        {
            bool escaped = word[i] == '%' && i + 2 < word.Length
                && char.IsAsciiHexDigit((char)word[i + 1]) && char.IsAsciiHexDigit((char)word[i + 2]);
            name[length++] = escaped
                ? byte.Parse(word.Slice(i + 1, 2), NumberStyles.HexNumber, CultureInfo.InvariantCulture) : word[i];
            i += escaped ? 2 : 0;
        }
        return name.AsSpan(0, length);
    }
}
