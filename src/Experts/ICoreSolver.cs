namespace BinaryIlp.Experts;

/// <summary>A first-order solver for one linear program, such as a working set's.</summary>
internal interface ICoreSolver
{
    string Name { get; }

    /// <summary>The latest point, padded.</summary>
    float[] Point { get; }

    /// <summary>The latest Lagrange multipliers, padded, and not negative on inequalities.</summary>
    float[] Multipliers { get; }

    void Run(int steps);
}
