namespace BinaryIlp.Experts.Learning;

/// <summary>An online learner: it spreads weight over experts, and then sees what each of them lost.</summary>
internal interface ILearner
{
    /// <summary>One weight for each expert. They sum to 1.</summary>
    ReadOnlySpan<double> Weights { get; }

    void Learn(ReadOnlySpan<double> losses);
}
