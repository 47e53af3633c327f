namespace BinaryIlp.Projection.Chubanov;

/// <summary>
/// The rows added up in floats, g·x ≥ β, as a preview of the exact surrogate row. Its slack, the most that g·x − β can be
/// in the box, bounds Σ λ × surplus in every solution. So a negative slack refutes the node, a column with |g| above the
/// slack cannot leave its better end, and a row's surplus is at most slack / λ. Chubanov's test is the same with the
/// slack replaced by a bound on it, √n·‖z‖.
/// </summary>
internal sealed class RowCombination(HomogeneousSystem system, Action<long> spend)
{
    private readonly int[] unitRows = [.. Enumerable.Range(0, system.RowCount - 1)
        .Where(i => !system.Rows.Values.AsSpan(system.Rows.Starts[i], system.Rows.Length(i)).ContainsAnyExcept(1.0, -1.0))];
    private double rightSide;

    /// <summary>One for each row, the cutoff's last. None is negative on an inequality.</summary>
    public double[] Multipliers { get; } = new double[system.RowCount];

    /// <summary>g.</summary>
    public double[] Coefficients { get; } = new double[system.Box.Length];

    /// <summary>The slack, plus <see cref="Margin"/>.</summary>
    public double Slack { get; private set; }

    /// <summary>More than rounding can add to the slack, here or on the way to integers.</summary>
    public double Margin { get; private set; }

    /// <summary>Whether the row refutes the node or fixes a free column.</summary>
    public bool Decides { get; private set; }

    /// <summary>
    /// A negative multiplier on an inequality leans on the row's range. The multipliers that showed that range are added
    /// until it is zero, which loses nothing, and leaves a sum of the model's own rows.
    /// </summary>
    public void Combine(ReadOnlySpan<double> given)
    {
        double[] multipliers = Multipliers;
        given.CopyTo(multipliers);
        long work = 6L * multipliers.Length;
        for (int i = 0; i < multipliers.Length; i++)
        {
            if (!(multipliers[i] < 0) || system.IsEquality[i])
                continue;
            if (system.Witness[i] is { } witness)
            {
                double times = -multipliers[i] / witness[i];
                for (int k = 0; k < multipliers.Length; k++)
                    multipliers[k] += times * witness[k];
                work += multipliers.Length;
            }
            multipliers[i] = 0;
        }

        Array.Clear(Coefficients);
        rightSide = 0;
        for (int i = 0; i < multipliers.Length; i++)
        {
            multipliers[i] = system.IsActive[i] ? multipliers[i] : 0;
            work += AddRow(i, multipliers[i]);
        }
        spend(work);
        Measure();
    }

    /// <summary>
    /// Bounds g·x over the cliques instead of the box: of a clique's literals only the best one counts. That is the same as
    /// giving the clique's row the multiplier that makes the slack least, so the exact sum sees it too. Clauses, where at
    /// least one literal counts, are the mirror image.
    /// </summary>
    public void TightenOverCliques()
    {
        (int[] start, int[] index, double[] value) = (system.Rows.Starts, system.Rows.Indices, system.Rows.Values);
        sbyte[] box = system.Box;
        long work = unitRows.Length;
        foreach (int i in unitRows)
        {
            if (!system.IsActive[i])
                continue;
            double least = double.MaxValue, most = double.MinValue;
            int free = 0;
            for (int k = start[i]; k < start[i + 1]; k++)
            {
                if (box[index[k]] >= 0)
                    continue;
                double gain = value[k] * Coefficients[index[k]];
                (least, most) = (gain < least ? gain : least, gain > most ? gain : most);
                free++;
            }
            work += 10 + (3 * system.Rows.Length(i));
            double needed = system.Needed[i];
            if (free < 2 || (needed != free - 1 && needed != 1))
                continue;
            double change = free == 2 ? -0.5 * (least + most) : needed == 1 ? -most : -least;
            change = system.IsEquality[i] ? change : Math.Max(change, -Multipliers[i]);
            Multipliers[i] += change;
            work += AddRow(i, change);
        }
        spend(work);
        Measure();
    }

    private int AddRow(int row, double times)
    {
        if (times == 0)
            return 0;
        system.Rows.AddTo(Coefficients, row, times);
        rightSide += times * system.RightSide[row];
        return 5 + (2 * system.Rows.Length(row));
    }

    private void Measure()
    {
        double slack = -rightSide, largest = 0, size = 0;
        sbyte[] box = system.Box;
        for (int j = 0; j < box.Length; j++)
        {
            double g = Coefficients[j], magnitude = Math.Abs(g);
            slack += box[j] < 0 ? 0.5 * (g + magnitude) : g * box[j];
            largest = box[j] < 0 && magnitude > largest ? magnitude : largest;
        }
        for (int i = 0; i < Multipliers.Length; i++)
            size += Math.Abs(Multipliers[i]) * (1 + Math.Abs(system.RightSide[i]));
        Margin = HomogeneousSystem.Noise * (size + HomogeneousSystem.Noise);
        (Slack, Decides) = (slack + Margin, slack + Margin < largest);
        spend((3L * box.Length) + Multipliers.Length);
    }
}
