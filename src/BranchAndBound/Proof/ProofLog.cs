using System.Text;

namespace BinaryIlp.BranchAndBound.Proof;

/// <summary>
/// One thread's part of a VeriPB proof. Rows are known by labels, not by their position in the file, so each thread can
/// write into a buffer of its own, which the main log takes over in a fixed order.
/// </summary>
internal sealed class ProofLog
{
    private const int FlushLength = 1 << 16;

    private readonly Stream? stream;
    private readonly Func<int, string>? nameOf;
    private readonly byte[]?[] names;
    private readonly int labelStride;
    private long lastLabel;
    private int forks, endOfDeletion;

    public ProofLog(Stream stream, Problem problem, SolveRequest request)
    {
        (this.stream, nameOf) = (stream, request.ProofVariableName);
        names = new byte[nameOf is null ? 0 : problem.VariableCount][];
        labelStride = request.Threads == 1 ? 1 : 1000;
        long rowCount = problem.RowCount;
        for (int row = 0; row < problem.RowCount; row++)
            rowCount += problem.Sense(row) == RowSense.Equal ? 1 : 0;
        Text.Raw("pseudo-Boolean proof version 3.0\n"u8).Word("f"u8).Number(rowCount);
        EndRule();
    }

    private ProofLog(ProofLog main) => (nameOf, names, labelStride, lastLabel) = (main.nameOf, main.names, main.labelStride, ++main.forks);

    public TextBuffer Text { get; } = new();

    /// <summary>Why the stream failed. The rest of the proof is then dropped, and the search goes on.</summary>
    public Exception? Error { get; private set; }

    public ProofLog Fork() => forks + 1 < labelStride ? new(this) : throw new InvalidOperationException("Too many proof logs.");

    public void Absorb(ProofLog fork)
    {
        Text.Raw(fork.Text.Text);
        fork.Clear();
    }

    /// <summary>A number that no other call on any thread's log returns.</summary>
    public long NextNumber() => lastLabel += labelStride;

    /// <summary>Starts a rule that adds a row, and returns the row's id.</summary>
    public long BeginRule(ReadOnlySpan<byte> rule)
    {
        long id = -NextNumber();
        Text.Id(id).Word(rule);
        return id;
    }

    public void EndRule()
    {
        Text.Raw(";\n"u8);
        if (Text.Length >= FlushLength)
            Flush();
    }

    /// <summary>Deletes a row; 0 is no row.</summary>
    public void Delete(long id)
    {
        if (id == 0)
            return;
        // Deletions in a row share one rule.
        if (Text.Length > 0 && Text.Length == endOfDeletion)
            Text.Truncate(Text.Length - 2);
        else
            Text.Word("del id"u8);
        Text.Id(id);
        EndRule();
        endOfDeletion = Text.Length;
    }

    /// <summary>Writes a literal of the user's model.</summary>
    public void Literal(TextBuffer text, int literal)
    {
        int variable = Lit.Variable(literal);
        if (nameOf is null)
            text.Raw(Lit.IsNegated(literal) ? "~x"u8 : "x"u8).Number(variable + 1);
        else
            text.Raw(Lit.IsNegated(literal) ? "~"u8 : ""u8).Word(names[variable] ??= Encoding.UTF8.GetBytes(nameOf(variable)));
    }

    public void Flush()
    {
        if (stream is null)
            return;
        try
        {
            if (Error is null)
            {
                stream.Write(Text.Text);
                stream.Flush();
            }
        }
        catch (Exception error)
            when (error is IOException or NotSupportedException or ObjectDisposedException or UnauthorizedAccessException)
        {
            Error = error;
        }
        Clear();
    }

    private void Clear()
    {
        Text.Clear();
        endOfDeletion = 0;
    }
}
