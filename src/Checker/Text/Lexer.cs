using System.Buffers;
using System.Globalization;
using System.Numerics;
using System.Text;
using BinaryIlp.Checker.Rows;

namespace BinaryIlp.Checker.Text;

/// <summary>Streams the tokens of a formula or proof. Blanks separate tokens; ":", ";" and relations need none.</summary>
internal sealed class Lexer
{
    private static readonly SearchValues<byte> NameBytes =
        SearchValues.Create("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789[]{}_^-"u8);

    private readonly Stream stream;
    private readonly Source source;
    private byte[] buffer = new byte[1 << 16];
    private int start, end, filled; // The token is buffer[start..end].
    private long discarded, lineStart, line = 1, tokenLine;
    private (long Line, long Column) statement = (1, 1);

    public Lexer(Stream stream, Source source)
    {
        this.stream = stream;
        this.source = source;
        Advance();
    }

    /// <summary>The next token to be read. It is empty at the end of the file, and valid until <see cref="Advance"/>.</summary>
    public ReadOnlySpan<byte> Token => buffer.AsSpan(start, end - start);

    public bool AtEnd => start == end;

    public bool AtLabel => !AtEnd && buffer[start] == '@';

    public bool AtNumber =>
        !AtEnd && IsDigit(buffer[end - start > 1 && buffer[start] is (byte)'+' or (byte)'-' ? start + 1 : start]);

    public bool AtLiteral =>
        end - start > 1 && (char.IsAsciiLetter((char)buffer[start]) || buffer[start] is (byte)'_' or (byte)'~');

    public string Quoted => AtEnd ? "the end of the file"
        : $"'{string.Concat(Encoding.UTF8.GetString(Token).Take(40).Select(c => char.IsControl(c) ? '?' : c))}'";

    /// <summary>Where the current statement begins. A rule restores it after reading a subproof.</summary>
    public (long Line, long Column) Statement { get => statement; set => statement = value; }

    private long Column => discarded + start - lineStart + 1;

    public static bool IsName(ReadOnlySpan<byte> text) => !text.IsEmpty && !text.ContainsAnyExcept(NameBytes);

    public void BeginStatement() => statement = (line, Column);

    /// <summary>A failure of the current statement as a whole.</summary>
    public CheckException Reject(string reason) => new(source, statement.Line, statement.Column, reason);

    /// <summary>A failure at the current token.</summary>
    public CheckException RejectToken(string reason) => new(source, line, Column, reason);

    public CheckException Expected(string what) => RejectToken($"expected {what}, found {Quoted}");

    public bool At(char symbol) => end - start == 1 && buffer[start] == symbol;

    public bool At(ReadOnlySpan<byte> word) => Token.SequenceEqual(word);

    public bool Accept(ReadOnlySpan<byte> word)
    {
        if (!At(word))
            return false;
        Advance();
        return true;
    }

    public void Expect(ReadOnlySpan<byte> word)
    {
        if (!Accept(word))
            throw Expected($"'{Encoding.ASCII.GetString(word)}'");
    }

    public byte[] ReadLabel()
    {
        byte[] label = IsName(Token[1..]) ? Token.ToArray() : throw Expected("a label");
        Advance();
        return label;
    }

    public Number ReadNumber()
    {
        if (!AtNumber)
            throw Expected("an integer");
        ReadOnlySpan<byte> digits = IsDigit(buffer[start]) ? Token : Token[1..];
        long value = 0;
        foreach (byte digit in digits)
            value = IsDigit(digit) ? unchecked((value * 10) + (digit - '0')) : throw Expected("an integer");
        Number number = digits.Length > 18 ? BigInteger.Parse(Encoding.ASCII.GetString(Token), CultureInfo.InvariantCulture)
            : (Number)(buffer[start] == '-' ? -value : value);
        Advance();
        return number;
    }

    public void Advance()
    {
        SkipBlanksAndComments();
        tokenLine = line;
        if (!HasByte())
            return;
        byte first = buffer[end++];
        if (IsRelation(first))
        {
            while (HasByte() && IsRelation(buffer[end]))
                end++;
        }
        else if (first is not ((byte)':' or (byte)';'))
        {
            while (HasByte() && buffer[end] is > (byte)' ' and not ((byte)':' or (byte)';' or (byte)'%'))
                end++;
        }
    }

    private static bool IsDigit(byte b) => (uint)(b - '0') <= 9;

    private static bool IsRelation(byte b) => b is (byte)'<' or (byte)'=' or (byte)'>';

    private void SkipBlanksAndComments()
    {
        bool inComment = false;
        for (start = end; HasByte(); start = ++end)
        {
            byte next = buffer[end];
            if (next is (byte)' ' or (byte)'\t')
                continue;
            if (next == '\n')
                (line, lineStart, inComment) = (line + 1, discarded + end + 1, false);
            else if (next == '\r')
                inComment = false;
            else if (source == Source.Proof ? next == '%' : next == '*' && tokenLine != line)
                inComment = true;
            else if (!inComment)
                return;
        }
    }

    private bool HasByte() => end < filled || Refill();

    private bool Refill()
    {
        Token.CopyTo(buffer);
        (discarded, end, start) = (discarded + start, end - start, 0);
        if (end == buffer.Length)
            Array.Resize(ref buffer, end < 1 << 26 ? 2 * end : throw RejectToken("a token is longer than 64 MB"));
        filled = end + stream.Read(buffer, end, buffer.Length - end);
        return end < filled;
    }
}
