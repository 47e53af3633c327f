using System.Globalization;
using System.Numerics;

namespace BinaryIlp.Cli.Common;

/// <summary>
/// Streams one JSON object on one line. Numbers are written in full, and what is absent is null. Loading
/// System.Text.Json would take longer than solving a small model.
/// </summary>
internal sealed class JsonOutput(TextWriter output)
{
    private int depth;
    private bool afterValue;

    /// <summary>Opens the outermost object, or a nested one under a name.</summary>
    public JsonOutput Begin(string? name = null)
    {
        if (name is not null)
            Name(name);
        output.Write('{');
        depth++;
        afterValue = false;
        return this;
    }

    public JsonOutput End()
    {
        output.Write(--depth == 0 ? "}\n" : "}");
        afterValue = true;
        return this;
    }

    public JsonOutput Text(string name, string? value)
    {
        if (value is null)
            return Raw(name, null);
        Name(name);
        Quote(value);
        return this;
    }

    public JsonOutput Texts(string name, IEnumerable<string> values)
    {
        Name(name);
        output.Write('[');
        string separator = "";
        foreach (string value in values)
        {
            output.Write(separator);
            Quote(value);
            separator = ", ";
        }
        output.Write(']');
        return this;
    }

    public JsonOutput Number(string name, long value) => Raw(name, value.ToString(CultureInfo.InvariantCulture));

    public JsonOutput Number(string name, BigInteger? value) => Raw(name, value?.ToString(CultureInfo.InvariantCulture));

    public JsonOutput Number(string name, double value) => Raw(name, double.IsFinite(value) ? WithoutExponent(value) : null);

    /// <summary>Writes text that is already JSON, such as an exact decimal number.</summary>
    public JsonOutput Raw(string name, string? json)
    {
        Name(name);
        output.Write(json ?? "null");
        return this;
    }

    /// <summary>The shortest digits that read back as the same double, with the point moved in place of an exponent.</summary>
    private static string WithoutExponent(double value)
    {
        string text = Math.Abs(value).ToString("R", CultureInfo.InvariantCulture);
        int mark = text.IndexOf('E');
        if (mark >= 0)
        {
            int exponent = int.Parse(text.AsSpan(mark + 1), CultureInfo.InvariantCulture);
            string digits = text[..mark].Replace(".", "");
            text = exponent < 0 ? "0." + new string('0', -exponent - 1) + digits
                : digits.Length > exponent + 1 ? digits.Insert(exponent + 1, ".") : digits.PadRight(exponent + 1, '0');
        }
        return value < 0 ? "-" + text : text;
    }

    private void Name(string name)
    {
        if (afterValue)
            output.Write(", ");
        Quote(name);
        output.Write(": ");
        afterValue = true;
    }

    private void Quote(string text)
    {
        output.Write('"');
        foreach (char c in text)
        {
            if (c is '"' or '\\')
                output.Write('\\');
            if (c < ' ')
                output.Write("\\u" + ((int)c).ToString("x4", CultureInfo.InvariantCulture));
            else
                output.Write(c);
        }
        output.Write('"');
    }
}
