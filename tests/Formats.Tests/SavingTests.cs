using System.Globalization;
using System.IO.Compression;
using System.Text;
using BinaryIlp.Cli;
using BinaryIlp.Cli.Common;
using BinaryIlp.Formats.Reading;
using BinaryIlp.Formats.Text;
using static BinaryIlp.Formats.Tests.Models;

namespace BinaryIlp.Formats.Tests;

/// <summary>The same model, saved in other ways.</summary>
public class SavingTests
{
    // "+1 x1 +1 x2 >= 1 ;\n", as the bzip2 and xz commands pack it.
    private const string Bzip2 = "QlpoOTFBWSZTWUJ9PHEAAAPYgAAQQAgwCwBAIAAiGTI0IMmIa0aKTg6iYL8XckU4UJBCfTxx";
    private const string Xz =
        "/Td6WFoAAATm1rRGAgAhARYAAAB0L+WjAQASKzEgeDEgKzEgeDIgPj0gMSA7CgAAx/FrIiiZadUAASsTnAlI0h+2830BAAAAAARZWg==";

    private static readonly Dictionary<string, Func<string, byte[]>> Ways = new()
    {
        ["plain"] = Encoding.UTF8.GetBytes,
        ["UTF-8 with a mark"] = text => Encoding.UTF8.GetBytes("\uFEFF" + text),
        ["UTF-16"] = text => Encoding.Unicode.GetBytes("\uFEFF" + text),
        ["UTF-16 without a mark"] = Encoding.Unicode.GetBytes,
        ["UTF-16, big-endian"] = text => Encoding.BigEndianUnicode.GetBytes("\uFEFF" + text),
        ["UTF-32"] = text => Encoding.UTF32.GetBytes("\uFEFF" + text),
        ["CR LF and Control-Z"] = text => Encoding.UTF8.GetBytes(text.Replace("\n", "\r\n") + "\u001A"),
        ["CR"] = text => Encoding.UTF8.GetBytes(text.Replace('\n', '\r')),
        ["no last line ending"] = text => Encoding.UTF8.GetBytes(text.TrimEnd()),
        ["upper case"] = text => Encoding.UTF8.GetBytes(text.ToUpperInvariant()),
        ["lower case"] = text => Encoding.UTF8.GetBytes(text.ToLowerInvariant()),
        ["tabs"] = text => Encoding.UTF8.GetBytes(text.Replace(' ', '\t')),
        ["spread out"] = text => Encoding.UTF8.GetBytes("\n  " + text.Replace(" ", "  ").Replace("\n", " \n\n  ")),
        ["gzipped UTF-16"] = text => Gzip(Encoding.Unicode.GetBytes("\uFEFF" + text)),
        ["two gzip members"] = text => [.. Gzip(Encoding.UTF8.GetBytes(text[..20])), .. Gzip(Encoding.UTF8.GetBytes(text[20..]))],
    };

    public static TheoryData<string> WayNames => [.. Ways.Keys];

    [Theory]
    [MemberData(nameof(WayNames))]
    public void Each_format_reads_the_same(string way)
    {
        foreach ((string text, string answer) in Samples.All)
        {
            Assert.Equal(answer, Answer(Read(Ways[way](text))));
            Assert.Equal(answer, Answer(ModelReader.Read(new Trickle(Ways[way](text)), "f.cnf")));
            Assert.Equal(answer, Answer(Read(Ways[way](Write(Read(text), "opb")))));
        }
    }

    [Fact]
    public void Legacy_bytes_are_read_in_comments_and_names() =>
        Assert.Equal(["größe"], Names(Read(Encoding.Latin1.GetBytes("* coût\n+1 größe >= 1 ;"))));

    [Fact]
    public void The_culture_changes_nothing()
    {
        string[] Texts() =>
            [.. new[] { "opb", "lp", "mps" }.Select(format => Write(Read(Samples.Lp), format)), Answer(Samples.Mps)];
        string[] expected = Texts();
        CultureInfo usual = CultureInfo.CurrentCulture, other = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (other.NumberFormat.NumberDecimalSeparator, other.NumberFormat.NegativeSign) = (",", "\u2212");
        CultureInfo.CurrentCulture = other;
        try
        {
            Assert.Equal(expected, Texts());
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData(Bzip2)]
    [InlineData(Xz)]
    public void An_archive_is_read_whole_or_refused(string base64)
    {
        byte[] whole = base64 == "" ? Gzip("+1 x1 +1 x2 >= 1 ;\n"u8.ToArray()) : Convert.FromBase64String(base64);
        static ModelFile Unpack(byte[] bytes) =>
            ModelReader.Read(ArchiveStream.Open(new MemoryStream(bytes), "f", Decoders.Open), "f");

        string expected = Dump(Read("+1 x1 +1 x2 >= 1 ;").Problem);
        Assert.Equal(expected, Dump(Unpack(whole).Problem));
        Assert.Equal(2, Unpack([.. whole, .. whole]).Problem.RowCount);
        for (int length = 1; length < whole.Length; length++)
        {
            Assert.True(Record.Exception(() => Unpack(whole[..length])) is InputException, $"cut at {length}");
            Assert.True(
                Record.Exception(() => Unpack([.. whole, .. whole[..length]])) is InputException, $"second cut at {length}");
        }
        for (int bit = 0; bit < 8 * whole.Length; bit += 3)
        {
            byte[] damaged = [.. whole];
            damaged[bit / 8] ^= (byte)(1 << (bit % 8));
            Exception failure = Record.Exception(() => Assert.Equal(expected, Dump(Unpack(damaged).Problem)));
            Assert.True(failure is null or InputException, $"bit {bit}: {failure}");
        }
    }

    [Fact]
    public void An_archive_that_expands_without_end_is_refused()
    {
        byte[] member = Gzip(Encoding.ASCII.GetBytes("* " + new string('-', 1 << 20) + "\n"));
        byte[] bomb = [.. Gzip("min: ;\n"u8.ToArray()), .. Enumerable.Repeat(member, 1000).SelectMany(bytes => bytes)];
        Assert.Contains("expands past the limit", Assert.Throws<InputException>(() => Read(bomb)).Cause);
    }

    private static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.SmallestSize))
            packer.Write(bytes);
        return packed.ToArray();
    }

    /// <summary>A pipe at its worst: one byte for each read.</summary>
    private sealed class Trickle(byte[] bytes) : ReadOnlyStream
    {
        private int position;

        public override int Read(Span<byte> buffer)
        {
            if (position == bytes.Length || buffer.IsEmpty)
                return 0;
            buffer[0] = bytes[position++];
            return 1;
        }
    }
}
