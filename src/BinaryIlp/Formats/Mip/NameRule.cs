using System.Globalization;

namespace BinaryIlp.Formats.Mip;

/// <summary>The names that every common reader of a format accepts, and the way to get one from any other name.</summary>
internal sealed class NameRule(Func<char, bool> allows, Func<string, bool> needsPrefix)
{
    private const int LongestName = 255;
    private const int RoomForSuffix = 16;

    /// <summary>Distinct names. Those that are fit already stay as they are, and absent ones are numbered.</summary>
    public string[] Apply(IReadOnlyList<string?> wanted, string stem, string reserved)
    {
        var names = new string[wanted.Count];
        var taken = new HashSet<string>(StringComparer.Ordinal) { reserved };
        for (int i = 0; i < names.Length; i++)
        {
            if (wanted[i] is { Length: > 0 and <= LongestName } name && name.All(allows) && !needsPrefix(name) && taken.Add(name))
                names[i] = name;
        }
        for (int i = 0; i < names.Length; i++)
        {
            if (names[i] is not null)
                continue;
            string mended = wanted[i] is { Length: > 0 } name ? Mend(name)
                : stem + (i + 1).ToString(CultureInfo.InvariantCulture);
            names[i] = mended;
            for (long suffix = i + 1; !taken.Add(names[i]); suffix += names.Length)
                names[i] = mended + "_" + suffix.ToString(CultureInfo.InvariantCulture);
        }
        return names;
    }

    private string Mend(string name)
    {
        string mended = string.Concat(name.Take(LongestName - RoomForSuffix)
            .Select(c => allows(c) ? c : c == '[' ? '(' : c == ']' ? ')' : '_'));
        return needsPrefix(mended) ? "_" + mended : mended;
    }
}
