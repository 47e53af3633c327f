using System.Text.RegularExpressions;

namespace BinaryIlp.Architecture.Tests;

/// <summary>What the compiled code no longer knows: where a type was written, and which constants were copied into it.</summary>
internal sealed partial class SourceFile
{
    public SourceFile(string project, string path)
    {
        Name = Path.GetRelativePath(project, path).Replace('\\', '/');
        Folder = Name.Contains('/') ? Name[..Name.LastIndexOf('/')] : ".";
        string code = CommentOrPlainString().Replace(File.ReadAllText(path), "");
        Namespace = NamespaceLine().Match(code).Groups[1].Value;
        MatchCollection declarations = OuterDeclaration().Matches(code);
        Types = [.. declarations.Select(declaration => $"{Namespace}.{declaration.Groups[1].Value}").Distinct()];
        HasPublicType = declarations.Any(declaration => declaration.Value.StartsWith("public", StringComparison.Ordinal));
        MemberAccesses = [.. MemberAccess().Matches(code).Select(access => access.Groups[1].Value)];
    }

    public string Name { get; }

    /// <summary>Relative to the project, whose own folder is ".".</summary>
    public string Folder { get; }

    public string Namespace { get; }

    /// <summary>The full names of the types that are not nested, without their type parameters.</summary>
    public string[] Types { get; }

    public bool HasPublicType { get; }

    /// <summary>Each <c>Type.Member</c> in the code.</summary>
    public HashSet<string> MemberAccesses { get; }

    [GeneratedRegex("""//.*|'"'|(?<!\$)"(?:[^"\\\n{}]|\\.)*" """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex CommentOrPlainString();

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex NamespaceLine();

    [GeneratedRegex(@"^(?:[a-z]+ )*(?:(?:class|struct|record|enum|interface) |delegate .*? (?=\w+(?:<[\w, ]+>)?\())([A-Z]\w*)",
        RegexOptions.Multiline)]
    private static partial Regex OuterDeclaration();

    [GeneratedRegex(@"\b(?=([A-Z]\w*\.[A-Z]\w*))")]
    private static partial Regex MemberAccess();
}
