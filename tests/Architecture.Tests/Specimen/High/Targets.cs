namespace BinaryIlp.Architecture.Tests.Specimen.High;

internal enum Colour
{
    Red,
    Green,
}

internal interface IMark;

internal struct Box<T>
{
    public static int Count() => typeof(T).Name.Length;
}

internal sealed class Target
{
    public const int Size = 3;

    public static int Count() => Environment.ProcessorCount;

    internal sealed class Inner;
}
