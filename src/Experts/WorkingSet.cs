using System.Runtime.CompilerServices;
using BinaryIlp.Algebra;

namespace BinaryIlp.Experts;

/// <summary>
/// The promising columns of a program that has many more columns than rows. Each renewal keeps the columns in use and the
/// best of the rest, and lets every row nominate newcomers: the best columns overall would crowd around the few rows whose
/// multipliers are too high.
/// </summary>
internal sealed class WorkingSet(LinearProgram<float> whole, Effort effort)
{
    private const int NomineesPerRow = 2;
    private const int IdlePerRow = 1;

    private readonly bool[] member = new bool[whole.ColumnCount];
    private ulong renewals;

    /// <summary>The members, in rising order.</summary>
    public int[] Columns { get; private set; } = [];

    /// <summary>Columns outside the set are 0, which is a poor guess for one of negative cost.</summary>
    public static bool Pays(LinearProgram<float> program) =>
        program.RowCount > 0 && program.ColumnCount >= Math.Max(2000, 9L * program.RowCount)
        && !program.Costs.AsSpan().ContainsAnyInRange(float.NegativeInfinity, -float.Epsilon);

    /// <summary>The first members: the nominees, and the columns at which a point over all columns is positive.</summary>
    public LinearProgram<float> Start(float[] row, float[] point)
    {
        for (int j = 0; j < member.Length; j++)
            member[j] = point[j] > 0;
        return Renew(row, []);
    }

    /// <summary>
    /// Chooses the members by <paramref name="row"/>, the combined row's coefficients, against their costs. Those at which
    /// <paramref name="point"/>, a vector over the present members, is positive stay. Returns the program over the new ones.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LinearProgram<float> Renew(float[] row, float[] point)
    {
        var idle = new List<(float Merit, int Column)>();
        for (int k = 0; k < Columns.Length; k++)
        {
            if (point[k] <= 0)
                idle.Add((Merit(row, Columns[k]), Columns[k]));
        }
        int used = Columns.Length - idle.Count;
        int surplus = idle.Count - IdlePerRow * whole.RowCount;
        float bar = float.NegativeInfinity;
        if (surplus > 0)
        {
            float[] merits = [.. idle.Select(entry => entry.Merit)];
            Array.Sort(merits);
            bar = merits[surplus - 1];
        }
        List<int> nominees = Nominate(row, Math.Max(NomineesPerRow, used / whole.RowCount), bar);
        foreach ((float merit, int column) in idle)
            member[column] = merit > bar;
        foreach (int column in nominees)
            member[column] = true;
        var members = new List<int>(Columns.Length + nominees.Count);
        for (int j = 0, gap; (gap = member.AsSpan(j).IndexOf(true)) >= 0; j++)
            members.Add(j += gap);
        Columns = [.. members];
        effort.Charge(16L * idle.Count);
        return whole.Over(Columns, effort);
    }

    /// <summary>
    /// What a column gives for what it costs. Above 1, under Lagrange multipliers, its reduced cost is negative.
    /// </summary>
    private float Merit(float[] row, int column) => row[column] / (whole.Costs[column] + 1e-20f);

    /// <summary>
    /// Each row has some seats, and each outsider above the bar competes for a seat of one of its rows, drawn anew each
    /// time. The first time it competes in all its rows, so that no row is left without a column.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<int> Nominate(float[] row, int seats, float bar)
    {
        SparseMatrix<float> columns = whole.Columns;
        var best = new (float Merit, int Column)[whole.RowCount * seats];
        best.AsSpan().Fill((float.NegativeInfinity, -1));
        bool first = renewals++ == 0;
        for (int j = 0; j < columns.Count; j++)
        {
            float merit = Merit(row, j);
            if (merit <= bar || member[j])
                continue;
            int start = columns.Starts[j], length = columns.Length(j);
            if (length == 0)
                continue;
            ulong draw = SplitMix.Mix((renewals << 32) + (ulong)j);
            int seat = (int)(((draw >> 32) * (ulong)seats) >> 32);
            if (!first)
                (start, length) = (start + (int)(((uint)draw * (ulong)length) >> 32), 1);
            foreach (int i in columns.Indices.AsSpan(start, length))
            {
                if (merit > best[i * seats + seat].Merit)
                    best[i * seats + seat] = (merit, j);
            }
            effort.Charge(length + 4);
        }
        effort.Charge(columns.Count);
        return [.. best.Select(seat => seat.Column).Where(column => column >= 0)];
    }
}
