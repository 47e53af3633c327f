using System.Runtime.InteropServices;
using BinaryIlp.Checker.Propagation;
using BinaryIlp.Checker.Rows;
using BinaryIlp.Checker.Text;

namespace BinaryIlp.Checker.Rules;

/// <summary>The live rows, by id, label and variable.</summary>
internal sealed class Database(Lexer lexer, VariableNames names)
{
    private readonly Dictionary<byte[], int>.AlternateLookup<ReadOnlySpan<byte>> labels = NameComparer.NewTable();
    private readonly RetiredLabels retired = new();
    private readonly List<int> positions = [-1]; // By id: the place in the next two lists, or −1.
    private readonly List<Row> live = [];
    private readonly List<byte[]?> liveLabels = [];
    private List<int>?[] occurrences = []; // By variable: ids, some of them dead. Brought up to date on demand.
    private int indexed, contradictions;

    public Propagator Propagator { get; } = new(names);

    public IReadOnlyList<Row> Live => live;

    public int NextId => positions.Count;

    public bool HasContradiction => contradictions > 0;

    public Row? Find(long id) => id > 0 && id < NextId && positions[(int)id] >= 0 ? live[positions[(int)id]] : null;

    public Row Add(Row row)
    {
        row.Id = NextId;
        positions.Add(live.Count);
        live.Add(row);
        liveLabels.Add(null);
        contradictions += row.IsContradiction ? 1 : 0;
        Propagator.Add(row);
        return row;
    }

    public void Label(Row row, byte[] label)
    {
        labels.Dictionary[label] = row.Id;
        liveLabels[positions[row.Id]] = label;
    }

    public void Delete(Row row)
    {
        int position = positions[row.Id], last = live.Count - 1;
        if (liveLabels[position] is { } label && labels.Dictionary.GetValueOrDefault(label) == row.Id)
        {
            labels.Dictionary.Remove(label);
            retired.Add(label, row.Id);
        }
        (live[position], liveLabels[position]) = (live[last], liveLabels[last]);
        positions[live[position].Id] = position;
        positions[row.Id] = -1;
        live.RemoveAt(last);
        liveLabels.RemoveAt(last);
        contradictions -= row.IsContradiction ? 1 : 0;
        Propagator.Remove(row);
    }

    /// <summary>The live rows with ids from <paramref name="first"/> up to, but without, <paramref name="end"/>.</summary>
    public IEnumerable<Row> Range(long first, long end)
    {
        for (long id = first; id < end; id++)
        {
            if (Find(id) is { } row)
                yield return row;
        }
    }

    /// <summary>The live rows that hold any of these variables, each once.</summary>
    public IEnumerable<Row> Holding(IEnumerable<int> variables)
    {
        Arrays.Reserve(ref occurrences, names.Count);
        foreach (Row row in Range(indexed, NextId))
        {
            foreach (int literal in row.Literals)
                (occurrences[literal >> 1] ??= []).Add(row.Id);
        }
        indexed = NextId;

        var ids = new HashSet<int>();
        foreach (int variable in variables)
        {
            occurrences[variable]?.RemoveAll(id => positions[id] < 0);
            foreach (int id in CollectionsMarshal.AsSpan(occurrences[variable]))
                ids.Add(id);
        }
        return ids.Select(id => live[positions[id]]);
    }

    /// <summary>Reads an id or a label; the row need not be live.</summary>
    public long ReadId()
    {
        if (!lexer.AtLabel)
            return lexer.AtNumber ? Absolute(lexer.ReadNumber()) : throw lexer.Expected("a row's id or label");
        if (!labels.TryGetValue(lexer.Token, out int id) && !retired.TryFind(lexer.Token, out id))
            throw lexer.RejectToken($"no row has the label {lexer.Quoted}");
        lexer.Advance();
        return id;
    }

    public Row ReadReference() => Get(ReadId());

    /// <summary>Negative ids count back from the newest row, which is −1.</summary>
    public long Absolute(Number id) => id.Sign < 0 ? NextId + id.Clamped : id.Clamped;

    public Row Get(long id) =>
        Find(id) ?? throw lexer.Reject(id > 0 && id < NextId ? $"row {id} has been deleted" : $"there is no row {id}");

    /// <summary>Reads ": id" if it is there. The format also allows the colon alone.</summary>
    public Row? ReadHint() => lexer.Accept(":"u8) && !lexer.At(';') ? ReadReference() : null;

    public void RequireContradiction(Row? hint)
    {
        if (!(hint?.IsContradiction ?? HasContradiction))
            throw lexer.Reject(hint is null ? "no contradiction has been derived" : $"row {hint.Id} is not a contradiction");
    }
}
