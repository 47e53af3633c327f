using BinaryIlp.Algebra;

namespace BinaryIlp.Experts.Packing;

/// <summary>
/// Bounds by Young's algorithms. It runs the one that fits the program's shape with a coarse step, then again with finer
/// ones, so that a good answer is at hand at any time. A mixed program's objective becomes one more row, whose limit is
/// searched for: each refutation raises the bound past the limit, and each success gives a point.
/// </summary>
internal sealed class YoungMethod : IBoundMethod
{
    private const double FinestStep = 1e-5;

    private readonly LinearProgram<float> program;
    private readonly PositiveForm form;
    private readonly SurrogateBound best;
    private readonly Effort effort;
    private readonly double dearest;
    private float[] point;
    private PackingCovering? run;
    private long earlierSteps;
    private double step = 0.5;
    private double refuted;
    private double stride;

    public YoungMethod(LinearProgram<float> program, PositiveForm form, SurrogateBound best, Effort effort)
    {
        (this.program, this.form, this.best, this.effort) = (program, form, best, effort);
        point = Dense.Padded(program.ColumnCount);
        refuted = best.Value - program.Offset;
        dearest = program.Costs.Sum(cost => Math.Max(0.0, cost));
        stride = dearest - refuted;
    }

    public string Name => form.Shape switch { YoungShape.Covering => "covering", YoungShape.Packing => "packing", _ => "mixed" };

    public long Steps => earlierSteps + (run?.Steps ?? 0);

    private double Limit => refuted + stride;

    public bool Advance()
    {
        run ??= Begin();
        long until = effort.Work + Math.Max(1 << 16, 8L * program.Columns.Entries);
        bool going;
        do
            going = run.Sweep();
        while (going && effort.Work < until);
        if (form.Shape != YoungShape.Mixed || run.IsRefuted)
            best.Try(form.RowWeights(run));
        if (!going)
            Conclude(run);
        return !best.IsRay && step >= FinestStep;
    }

    public float[] Point() => [.. point];

    private PackingCovering Begin()
    {
        double? limit = Limit < dearest ? Math.Abs(Limit) : null;
        return form.Shape switch
        {
            YoungShape.Covering => PackingCovering.Cover(form.Objective(), form.Covering(), step, effort),
            YoungShape.Packing => PackingCovering.Pack(form.Packing(), form.Objective(), step, effort),
            _ => PackingCovering.Mixed(
                form.Packing(form.HasCosts ? limit : null), form.Covering(form.HasProfits ? limit : null), step, effort),
        };
    }

    private void Conclude(PackingCovering ended)
    {
        (earlierSteps, run) = (Steps, null);
        if (ended.IsRefuted && form.Shape == YoungShape.Mixed && Limit < dearest)
        {
            (refuted, stride) = (Math.Max(Limit, best.Value - program.Offset), 1.5 * stride);
            return;
        }
        if (!ended.IsRefuted && ended.Point() is { } found)
        {
            point = Dense.Padded(found.Length);
            for (int j = 0; j < found.Length; j++)
                point[j] = (float)Math.Min(1, found[j]);
        }
        if (form.Shape != YoungShape.Mixed || stride <= step * Math.Max(Math.Abs(Limit), step * step) / 2)
            step /= 2;
        stride /= 2;
    }
}
