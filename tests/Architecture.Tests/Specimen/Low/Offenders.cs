using BinaryIlp.Architecture.Tests.Specimen.High;

namespace BinaryIlp.Architecture.Tests.Specimen.Low;

// Each type but the first refers to the folder High in one way.
internal static class Innocent
{
    public static string Run() => "Colour.Red";
}

internal static class InBody
{
    public static int Run() => Target.Count();
}

internal static class InLambda
{
    public static Func<int> Run(int more) => () => Target.Count() + more;
}

internal static class InIterator
{
    public static IEnumerable<int> Run()
    {
        yield return Target.Count();
    }
}

internal static class InAsyncLambda
{
    public static Func<Task<int>> Run() => async () => await Task.FromResult(1) + Target.Count();
}

internal static class AsTypeArgument
{
    public static object Run() => new List<Dictionary<int, Target[]>>();
}

internal static class AsMethodArgument
{
    public static object Run() => Array.Empty<Target>();
}

internal static class AsConstraint<T> where T : IMark;

internal static class AsMethodConstraint
{
    public static T Run<T>(T value) where T : IMark => value;
}

internal static class ToGenericType
{
    public static int Run() => Box<long>.Count();
}

internal static class ToNestedType
{
    public static object Run() => new Target.Inner();
}

internal static class InTypeTest
{
    public static bool Run(object value) => value is IMark;
}

internal static class ToPublicType
{
    public static object Run() => new PublicTarget();
}

internal static class ToConstants
{
    public static int Run() => Target.Size + (int)Colour.Green;
}
