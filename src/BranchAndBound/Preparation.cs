namespace BinaryIlp.BranchAndBound;

/// <summary>
/// What the engine keeps of a problem, for later ones with the same variables and objective that begin with the same rows.
/// Preparing those rows again with the same effort gives the same.
/// </summary>
internal abstract record Preparation(int RowCount, long Effort);
