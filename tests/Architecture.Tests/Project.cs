using System.Reflection;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using NetArchTest.Rules;

namespace BinaryIlp.Architecture.Tests;

/// <summary>Sources with their compiled types. A type belongs to the folder of its file, whatever its namespace.</summary>
internal sealed class Project
{
    private readonly string rootNamespace;
    private readonly Types compiled;
    private readonly SourceFile[] files;
    private readonly Type[] types;
    private readonly ILookup<string, string> foldersByType;

    public Project(string folder, string rootNamespace, Assembly assembly)
    {
        this.rootNamespace = rootNamespace;
        compiled = Types.InAssembly(assembly);
        files = [.. Directory.EnumerateFiles(folder, "*.cs", SearchOption.AllDirectories).Order(StringComparer.Ordinal)
            .Select(path => new SourceFile(folder, path)).Where(file => file.Name.Split('/')[0] is not ("bin" or "obj"))];
        foldersByType = files.SelectMany(file => file.Types.Select(type => (type, file.Folder))).Distinct()
            .ToLookup(pair => pair.type, pair => pair.Folder);
        types = [.. assembly.GetTypes().Where(type => foldersByType.Contains(Owner(type.FullName)) ||
            $"{type.Namespace}.".StartsWith($"{rootNamespace}.", StringComparison.Ordinal))];
    }

    public static Project UnderSrc(string name)
    {
        string folder = Path.Combine(Repository.Root, "src", name);
        XDocument file = XDocument.Load(Path.Combine(folder, $"{name}.csproj"));
        string Property(string property) => file.Descendants(property).Single().Value;
        return new(folder, Property("RootNamespace"), Assembly.Load(Property("AssemblyName")));
    }

    /// <summary>A public type's namespace is part of the API, so its file is free.</summary>
    public IEnumerable<string> MisnamedFiles() =>
        from file in files
        let expected = file.Folder == "." ? rootNamespace : $"{rootNamespace}.{file.Folder.Replace('/', '.')}"
        where file.Types.Length > 0 && !file.HasPublicType && file.Namespace != expected
        select $"{file.Name} must have the namespace {expected}";

    /// <summary>All that contradicts these floors, which are written as in <see cref="Floors"/>.</summary>
    public List<string> Faults(string[] floors)
    {
        string[] folders = [.. files.Select(file => file.Folder).Distinct()];
        int FloorOf(string folder) => Array.FindIndex(floors, floor => floor.Split(' ').Any(entry => Covers(entry, folder)));
        List<string> faults =
        [
            .. folders.Where(folder => FloorOf(folder) < 0).Select(folder => $"the folder {folder} is on no floor"),
            .. floors.SelectMany(floor => floor.Split(' ')).Where(entry => !folders.Any(folder => Covers(entry, folder)))
                .Select(entry => $"there is no folder {entry}"),
            .. types.Select(type => Owner(type.FullName)).Distinct().Where(type => foldersByType[type].Count() != 1)
                .Select(type => $"{type} must be declared in exactly one folder"),
        ];
        if (faults.Count > 0)
            return faults;

        foreach (string folder in folders)
        {
            bool IsAllowed(Type type) =>
                FolderOf(type.FullName) is var other && (other == folder || FloorOf(other) < FloorOf(folder));
            faults.AddRange(CompiledReferences(folder, [.. types.Where(type => !type.IsNested && !IsAllowed(type))]));
            faults.AddRange(CopiedConstants(folder, IsAllowed));
        }
        return faults;
    }

    private static bool Covers(string entry, string folder) =>
        entry.EndsWith('*') ? folder.StartsWith(entry[..^1], StringComparison.Ordinal) : entry == folder;

    /// <summary>The outermost type around this one, as its source names it.</summary>
    private static string Owner(string fullName) => Regex.Replace(fullName, @"<\w+>F[0-9A-F]+__|[`+/].*", "");

    private string FolderOf(string fullName) => foldersByType[Owner(fullName)].FirstOrDefault();

    private IEnumerable<string> CompiledReferences(string folder, Type[] forbidden) => forbidden.Length == 0 ? [] :
        compiled.That().MeetCustomRule(type => FolderOf(type.FullName) == folder)
            .ShouldNot().HaveDependencyOnAny([.. forbidden.Select(type => type.FullName)])
            .GetResult().FailingTypes.Select(type => $"{type.FullName} in {folder} may only refer down. {type.Explanation}");

    /// <summary>The compiler copies the value of a constant or of an enum's member, and leaves no reference.</summary>
    private IEnumerable<string> CopiedConstants(string folder, Func<Type, bool> isAllowed) =>
        from type in types
        from field in type.GetFields(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic)
        where field.IsLiteral && !field.IsPrivate
        group type by $"{type.Name}.{field.Name}" into namesakes
        where !namesakes.Any(isAllowed)
        from file in files
        where file.Folder == folder && file.MemberAccesses.Contains(namesakes.Key)
        select $"{file.Name} in {folder} may only refer down. It uses the constant {namesakes.Key}";
}
