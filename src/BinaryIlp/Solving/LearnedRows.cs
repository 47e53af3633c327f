using BinaryIlp.BranchAndBound;
using BinaryIlp.Modelling;

namespace BinaryIlp.Solving;

/// <summary>Rows that a lazy callback returned at its call number <paramref name="Call"/>, counted from 0.</summary>
internal readonly record struct LazyBatch(int Call, Problem Rows);

/// <summary>Listens to a lazy callback, so that later engine runs can start with the rows that earlier ones asked for.</summary>
internal sealed class LearnedRows(Func<bool[], Problem?>? source)
{
    private readonly List<LazyBatch> batches = [];
    private int calls;
    private int moved;

    /// <summary>What to give the engine in place of the source.</summary>
    public Func<bool[], Problem?>? Callback => source is null ? null : Separate;

    public IReadOnlyList<LazyBatch> Batches => batches;

    /// <summary>Appends the rows that came since the last move.</summary>
    public void MoveTo(Problem problem)
    {
        for (; moved < batches.Count; moved++)
            Rows.Copy(batches[moved].Rows, problem);
    }

    private Problem? Separate(bool[] candidate)
    {
        Problem? rows = source!(candidate);
        if (rows is not null)
            batches.Add(new(calls, rows));
        calls++;
        return rows;
    }
}
