namespace BinaryIlp.Checker.Rows;

internal static class Arrays
{
    /// <summary>Grows an array to at least this length. A proof may bring in new variables at any point.</summary>
    public static void Reserve<T>(ref T[] array, int length)
    {
        if (array.Length < length)
            Array.Resize(ref array, Math.Max(length, array.Length + (array.Length / 2) + 4));
    }
}
