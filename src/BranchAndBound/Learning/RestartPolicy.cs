namespace BinaryIlp.BranchAndBound.Learning;

/// <summary>
/// Alternates two regimes, in spells that grow. The focused one restarts whenever recent clauses are worse than usual,
/// which suits refutations; the stable one restarts rarely, by Luby's sequence, which suits finding solutions.
/// </summary>
internal sealed class RestartPolicy(bool startStable)
{
    private const int StableUnit = 128;

    private double recentGlue, usualGlue;
    private long conflicts, lastRestart, spellLength = 1000, spellEnd = 1000, lubyCount = 1, lubyRun = 1;

    public bool IsStable { get; private set; } = startStable;

    public double UsualGlue => conflicts < 100 ? double.PositiveInfinity : usualGlue;

    public void Observe(int glue)
    {
        conflicts++;
        recentGlue += (glue - recentGlue) / Math.Min(conflicts, 32);
        usualGlue += (glue - usualGlue) / Math.Min(conflicts, 8192);
    }

    /// <summary>Whether to restart now; a yes starts the next run.</summary>
    public bool IsDue()
    {
        long run = conflicts - lastRestart;
        if (conflicts >= spellEnd)
        {
            IsStable = !IsStable;
            spellEnd = conflicts + (spellLength += spellLength / 2);
        }
        else if (IsStable ? run < lubyRun * StableUnit : run < 8 || recentGlue < 1.1 * usualGlue)
        {
            return false;
        }
        if (IsStable)
            (lubyCount, lubyRun) = (lubyCount & -lubyCount) == lubyRun ? (lubyCount + 1, 1) : (lubyCount, 2 * lubyRun);
        lastRestart = conflicts;
        return true;
    }
}
