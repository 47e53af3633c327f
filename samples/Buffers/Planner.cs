using BinaryIlp;

namespace Buffers;

/// <summary>
/// Gives each buffer an offset in one arena, which is to be as small as possible. A buffer is a box in time and space.
/// </summary>
public sealed class Planner
{
    private readonly LinearExpression[] offsets;
    private readonly (LinearExpression, long)[] hint;

    public Planner(IReadOnlyList<Tensor> tensors)
    {
        long[] firstFit = Tensor.FirstFit(tensors);
        long most = Tensor.Peak(tensors, firstFit);
        LinearExpression peak = Model.NewInteger(Tensor.HighestLoad(tensors), most, "peak");
        offsets = [.. tensors.Select(tensor => Model.NewInteger(0, most - tensor.Size, tensor.Name))];
        Model.AddNoOverlap2D(tensors.Zip(offsets, (tensor, offset) =>
            (Model.NewInterval(tensor.Born, tensor.Dead - tensor.Born), Model.NewInterval(offset, tensor.Size))));
        foreach ((Tensor tensor, LinearExpression offset) in tensors.Zip(offsets))
            Model.Add(offset + tensor.Size <= peak);
        Model.Minimize(peak);
        hint = [(peak, most), .. offsets.Zip(firstFit)];
    }

    public Model Model { get; } = new();

    /// <summary>The offset of each buffer. The hint is a solution, so there is one whatever the limits.</summary>
    public (long[] Offsets, Result Result) Plan(SolveOptions options)
    {
        Result result = Model.Solve(options with { IntegerHint = hint });
        return ([.. offsets.Select(offset => (long)result.ValueOf(offset))], result);
    }
}
