namespace BinaryIlp.Experts;

/// <summary>An iteration that raises a bound on a linear program and brings a point closer to satisfying it.</summary>
internal interface IBoundMethod
{
    /// <summary>What a progress report calls it.</summary>
    string Name { get; }

    long Steps { get; }

    /// <summary>Takes a few steps, and offers their multipliers to the <see cref="SurrogateBound"/> that it was given.</summary>
    /// <returns>False if further steps would change nothing.</returns>
    bool Advance();

    /// <summary>A new padded vector over all columns.</summary>
    float[] Point();
}
