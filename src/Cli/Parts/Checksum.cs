using System.Globalization;
using System.Text;

namespace BinaryIlp.Cli.Parts;

/// <summary>
/// FNV-1a in 64 bits, as hexadecimal digits. It guards against accidents only; the platform's stronger hashes would make
/// bilp depend on OpenSSL.
/// </summary>
internal static class Checksum
{
    public static string Of(string text) => Of(new MemoryStream(Encoding.UTF8.GetBytes(text)));

    /// <summary>Reads the stream to its end, and closes it.</summary>
    public static string Of(Stream stream)
    {
        using (stream)
        {
            ulong hash = 0xcbf29ce484222325;
            Span<byte> buffer = stackalloc byte[1 << 14];
            for (int count; (count = stream.Read(buffer)) > 0;)
            {
                foreach (byte next in buffer[..count])
                    hash = unchecked((hash ^ next) * 0x100000001b3);
            }
            return hash.ToString("x16", CultureInfo.InvariantCulture);
        }
    }
}
