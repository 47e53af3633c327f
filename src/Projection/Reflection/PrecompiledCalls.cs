using BinaryIlp.Projection.Factors;

namespace BinaryIlp.Projection.Reflection;

/// <summary>
/// Never run. When the packages are precompiled, an override of a generic class over float or double is compiled only if
/// something calls it on a new object. Without these calls, each process would jit the kernels, at first without optimisation.
/// </summary>
internal static class PrecompiledCalls
{
    public static void All()
    {
        Each<Double1, double>(null!);
        Each<Double8, double>(null!);
        Each<Float8, float>(null!);
        Each<Float16, float>(null!);
    }

    private static object Each<TLanes, TScalar>(ReflectionSystem system)
        where TLanes : unmanaged, ILanes<TLanes, TScalar>
        where TScalar : unmanaged
    {
        var batch = new ReflectionBatch<TLanes, TScalar>(new(system, null!), null);
        batch.SetRange(0, 0, 0, 0);
        batch.Start(0, null);
        batch.Start(0, [], [], 0);
        batch.Resume(0);
        batch.StartAllFrom(batch.Sibling(), 0);
        batch.Iterate(0);
        batch.ReadPoint(0, []);
        batch.ReadMultipliers(0, []);
        return (batch.Save(0), batch.Report(0));
    }
}
