using BinaryIlp.Projection;

namespace BinaryIlp.BranchAndBound;

/// <summary>Which relaxation a stage's tree gets.</summary>
internal static class RelaxationChoice
{
    private const int BytesPerFactorEntry = 80;

    /// <summary>A factor that takes longer than this, or fills in more than this many times the matrix, does not pay.</summary>
    private const long LargestFactorWork = 1_500_000_000, LargestFill = 60;

    /// <summary>Null if another relaxation than reflection is asked for, or if the factor would not fit or pay.</summary>
    public static ReflectionSystem? Analyse<T>(Stage<T> stage, RelaxedRows<T> rows, Worker worker)
        where T : struct, IExact<T>
    {
        if (stage.Request.Relaxation is not (RelaxationKind.Auto or RelaxationKind.Reflect) || stage.Request.TestRelaxation is not null)
            return null;
        bool insist = stage.Request.Relaxation == RelaxationKind.Reflect;
        long limit = stage.Request.MemoryLimit / (2 * BytesPerFactorEntry);
        if (!insist)
            limit = Math.Min(limit, 500_000 + (LargestFill * rows.Program.Rows.EntryCount));
        ReflectionSystem? system = ReflectionSystem.Analyse(rows.Program, limit, worker.Spend);
        return insist || system?.Pattern.FactorWork <= LargestFactorWork ? system : null;
    }

    public static Func<Worker, IRelaxation> WithoutReflection<T>(Stage<T> stage, RelaxedRows<T> rows)
        where T : struct, IExact<T> => worker => stage.Request.TestRelaxation?.Invoke(rows.Program) ?? stage.Request.Relaxation switch
        {
            RelaxationKind.None => new NoRelaxation(),
            RelaxationKind.Chubanov => ChubanovAdvisor.Create(stage, rows, worker) ?? new NoRelaxation(),
            _ => new ExpertsAdvisor(rows.Program, worker),
        };
}
