namespace BinaryIlp.Native;

// The structs of bilp.h, field for field.
internal readonly record struct Term(long Coefficient, int Variable);

internal readonly record struct Hint(long Value, int Variable);

internal readonly record struct Summary(SolveStatus Status, StopReason StopReason, long Work, long Nodes);
