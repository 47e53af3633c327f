using BinaryIlp.Algebra;
using BinaryIlp.Experts;

namespace BinaryIlp.BranchAndBound.Covers;

/// <summary>
/// Fix, re-price, repeat, after Caprara, Fischetti and Toth. Each level solves the relaxation of the rows still open,
/// rounds its point at random, completes that greedily by its multipliers, and fixes the columns that it uses most.
/// A dive ends when its bound leaves no room for a cover as cheap as the best.
/// </summary>
internal sealed class CoverDive(LinearProgram<float> whole, BestCover best, SplitMix random, Effort effort)
{
    /// <summary>Levels with more entries than this are hurried: they get fewer rounds, and fix more.</summary>
    private const int ManyEntries = 1 << 21;

    /// <summary>
    /// Rounds the point at random, completes it, and offers the cover together with the columns <paramref name="ones"/>.
    /// </summary>
    public void Round(PricingMethod relaxation, Func<int, int> wholeColumn, IEnumerable<int> ones)
    {
        List<int> chosen = [];
        for (int k = 0; k < relaxation.Columns.Length; k++)
        {
            // Squaring keeps the sure columns and leaves the doubtful ones to the greedy rule.
            float value = relaxation.CorePoint[k];
            if (value > 0.3 && random.Fraction() < value * value)
                chosen.Add(k);
        }
        if (Covering.Complete(relaxation.Core, relaxation.Multipliers, chosen, effort))
            best.Offer(ones.Concat(chosen.Select(k => wholeColumn(relaxation.Columns[k]))));
    }

    /// <summary>
    /// Dives from the columns <paramref name="ones"/>, a root point and its multipliers. It pauses after each round.
    /// </summary>
    public IEnumerable<Pause> From(List<int> ones, float[] point, float[] multipliers)
    {
        LinearProgram<float> program = whole;
        int[] columns = [.. Enumerable.Range(0, whole.ColumnCount)], fixing = [.. ones];
        while (true)
        {
            int[] free = UsefulColumns(program, fixing);
            program = program.Restrict(free, fixing, effort, out int[] rows);
            if (rows.Length == 0)
            {
                best.Offer(ones);
                yield break;
            }
            columns = Array.ConvertAll(free, j => columns[j]);
            var bound = new SurrogateBound(program, effort);
            var relaxation = new PricingMethod(program, bound, effort, Dense.Pick(point, free), Dense.Pick(multipliers, rows));
            (int rounds, double share) = program.Columns.Entries > ManyEntries ? (2, 0.15) : (6, 0.06);
            for (int round = 0; round < rounds && (round < 2 || !IsSettled(relaxation, bound)); round++)
            {
                relaxation.Advance();
                yield return default;
                if (bound.Value > best.Cost)
                    yield break;
            }
            Round(relaxation, j => columns[j], ones);
            (point, multipliers, fixing) = (relaxation.Point(), relaxation.Multipliers, MostUsed(relaxation, share));
            ones.AddRange(fixing.Select(j => columns[j]));
        }
    }

    private bool IsSettled(PricingMethod relaxation, SurrogateBound bound)
    {
        Accuracy accuracy = Accuracy.Of(relaxation.Core, relaxation.CorePoint, bound, 1e-30, effort);
        return accuracy.Violation < 0.05 && accuracy.Gap < 0.002;
    }

    /// <summary>The columns that cover a row which <paramref name="ones"/> leave open.</summary>
    private int[] UsefulColumns(LinearProgram<float> program, int[] ones)
    {
        float[] open = Dense.Padded(program.RowCount), reach = Dense.Padded(program.ColumnCount);
        open.AsSpan(0, program.RowCount).Fill(1);
        foreach (int column in ones)
        {
            foreach (int row in program.Columns[column])
                open[row] = 0;
        }
        program.Combine(open, reach, effort);
        List<int> useful = [];
        for (int j = 0; j < program.ColumnCount; j++)
        {
            if (reach[j] > 0)
                useful.Add(j);
        }
        return [.. useful];
    }

    /// <summary>
    /// The columns near 1; and of the largest others, a share of the point's sum in number, those that have no row in common.
    /// </summary>
    private int[] MostUsed(PricingMethod relaxation, double share)
    {
        float[] point = relaxation.CorePoint;
        List<(double Rank, int Column)> used = [];
        for (int k = 0; k < relaxation.Columns.Length; k++)
        {
            if (point[k] > 0)
                used.Add((-point[k] * (1 + 0.3 * random.Fraction()), k));
        }
        used.Sort();
        effort.Charge(64L * used.Count);
        int quota = 1 + (int)(share * used.Sum(entry => (double)point[entry.Column])), seen = 0;
        var taken = new bool[relaxation.Core.RowCount];
        List<int> fixing = [];
        foreach ((_, int k) in used)
        {
            ReadOnlySpan<int> rows = relaxation.Core.Columns[k];
            if (point[k] < 0.95)
            {
                bool overlaps = false;
                foreach (int row in rows)
                    overlaps |= taken[row];
                if (seen++ >= quota || overlaps)
                    continue;
                foreach (int row in rows)
                    taken[row] = true;
            }
            fixing.Add(relaxation.Columns[k]);
        }
        return fixing.Count > 0 ? [.. fixing] : [relaxation.Columns[0]];
    }
}

/// <summary>A place where a search that is written as an iterator may be suspended.</summary>
internal readonly struct Pause;
