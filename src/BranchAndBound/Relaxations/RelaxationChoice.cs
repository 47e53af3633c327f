using BinaryIlp.Algebra;
using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Work;
using BinaryIlp.Projection.Reflection;

namespace BinaryIlp.BranchAndBound.Relaxations;

/// <summary>Which relaxation a stage's tree gets.</summary>
internal static class RelaxationChoice
{
    private const int BytesPerFactorEntry = 80;

    /// <summary>A factor that takes longer than this, or fills in more than this many times the matrix, does not pay.</summary>
    private const long LargestFactorWork = 1_500_000_000, LargestFill = 60;

    /// <summary>Null if another relaxation than reflection is asked for, or if the factor would not fit or pay.</summary>
    public static ReflectionSystem? Analyse(SolveRequest request, LinearProgram<double> program, ThreadContext context)
    {
        if (request.Relaxation is not (RelaxationKind.Auto or RelaxationKind.Reflect) || request.TestRelaxation is not null)
            return null;
        bool insist = request.Relaxation == RelaxationKind.Reflect;
        long limit = request.MemoryLimit / (2 * BytesPerFactorEntry);
        if (!insist)
            limit = Math.Min(limit, 500_000 + (LargestFill * program.Rows.Entries));
        ReflectionSystem? system = ReflectionSystem.Analyse(program, limit, context.Spend);
        return insist || system?.Pattern.FactorWork <= LargestFactorWork ? system : null;
    }

    public static Func<ThreadContext, IRelaxation> WithoutReflection<T>(SolveRequest request, RelaxedRows<T> rows)
        where T : struct, IExact<T> => context => request.TestRelaxation?.Invoke(rows.Program) ?? request.Relaxation switch
        {
            RelaxationKind.None => new NoRelaxation(),
            RelaxationKind.Chubanov => ChubanovAdvisor.Create(request, rows, context) ?? new NoRelaxation(),
            _ => new ExpertsAdvisor(rows.Program, context),
        };
}
