namespace BinaryIlp.BranchAndBound.Searches.Tree;

/// <summary>For each literal, how much the relaxation's value has risen for each unit that a branch moved it.</summary>
internal sealed class PseudoCosts(int variableCount)
{
    private const int FewestObservations = 2, EnoughObservations = 8;
    private const double LargestRelativeError = 0.3;

    private readonly RunningVariance[] gains = new RunningVariance[2 * variableCount];
    private RunningVariance all;

    public double Expected(int literal) => Math.Max(0, gains[literal].Count > 0 ? gains[literal].Mean : all.Count > 0 ? all.Mean : 1);

    /// <summary>Whether the mean's standard error is small beside the mean, or there are observations enough anyway.</summary>
    public bool IsReliable(int literal)
    {
        RunningVariance gain = gains[literal];
        double allowed = LargestRelativeError * gain.Mean;
        return gain.Count >= EnoughObservations || (gain.Count >= FewestObservations && gain.Variance <= gain.Count * allowed * allowed);
    }

    public void Add(int literal, double gain)
    {
        gains[literal].Add(gain);
        all.Add(gain);
    }

    /// <summary>A probe's rough observation gives way to that of the node which was then really solved.</summary>
    public void Replace(int literal, double old, double gain)
    {
        gains[literal].Replace(old, gain);
        all.Replace(old, gain);
    }
}
