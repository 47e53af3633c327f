using BinaryIlp.Algebra;
using BinaryIlp.BranchAndBound.Work;
using BinaryIlp.Experts;

namespace BinaryIlp.BranchAndBound.Relaxations;

/// <summary>The experts' method as a relaxation. It needs no factor, so it serves models of any size.</summary>
internal sealed class ExpertsAdvisor : IRelaxation
{
    private const int StepsPerRound = 40, RootRounds = 25, NodeRounds = 2;

    private readonly ExpertsRelaxation experts;
    private readonly ThreadContext context;
    private readonly sbyte[] box;
    private double[] start = [];
    private int rounds, roundLimit = RootRounds, nodes;

    public ExpertsAdvisor(LinearProgram<double> program, ThreadContext context)
    {
        this.context = context;
        experts = Create(program, context);
        Array.Fill(box = new sbyte[program.ColumnCount], (sbyte)-1);
    }

    public int Lanes => 1;

    public (Counter Fixings, Counter Prunings)? Counters => (Counter.ExpertsFixings, Counter.ExpertsPrunings);

    public long SavedBytes => 8L * experts.Multipliers.Length;

    public static ExpertsRelaxation Create(LinearProgram<double> program, ThreadContext context)
    {
        context.Spend(10L * program.Rows.Entries);
        return new(program, () => context.Interruption() is not null);
    }

    public void SetBox(int lane, int column, int value) => box[column] = (sbyte)value;

    public void Start(int lane, object? saved) =>
        (start, rounds, roundLimit) = (saved as double[] ?? start, 0, nodes++ == 0 ? RootRounds : NodeRounds);

    public object? Save(int lane) => experts.Multipliers.Clone();

    public void Iterate(double cutoff)
    {
        context.Spend(experts.Solve(box, start, StepsPerRound, cutoff));
        context.Statistics[Counter.ExpertsSteps] += experts.Steps;
        start = experts.IsRay ? [] : experts.Multipliers;
        rounds++;
    }

    public Advice Advise(int lane, double cutoff) =>
        new(experts.Bound > cutoff ? NodeVerdict.Refutes : rounds < roundLimit ? NodeVerdict.Fixes : NodeVerdict.Settled, experts.Bound, experts.IsRay);

    public void ReadPoint(int lane, Span<double> point) => experts.Point.CopyTo(point);

    public bool ReadMultipliers(int lane, Span<double> multipliers, double wantedBound)
    {
        experts.Multipliers.CopyTo(multipliers);
        return true;
    }
}
