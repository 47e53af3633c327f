using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using BinaryIlp.Algebra;
using BinaryIlp.Experts.Knapsacks;
using BinaryIlp.Experts.Learning;

namespace BinaryIlp.Experts;

/// <summary>
/// Linear programming as a game. Each row is an expert (an equality is two) whose loss is its surplus at the point played.
/// A step adds the rows up by the learner's weights and raises the bound with that row. It then plays the point that
/// satisfies the row best, among those that keep the *average* point's cost within the bound. That point satisfies the
/// combined row, so the learner's loss is not negative, and the average violates no row by more than regret / steps.
/// </summary>
internal sealed class ExpertsMethod : IBoundMethod
{
    /// <summary>Enough to tell the promising columns, after which other methods are faster.</summary>
    public const int OpeningSteps = 16;

    /// <summary>A warm start's learning rate: low enough that the first few points do not wipe its weights out.</summary>
    private const double WarmRate = 0.1;

    /// <summary>The weights of single steps are noisy. A mean that forgets at this rate gives better bounds.</summary>
    private const float Forgetting = 1f / 32;

    private const int StepsPerRound = 16;

    private readonly LinearProgram<float> program;
    private readonly SurrogateBound best;
    private readonly Effort effort;
    private readonly ILearner learner;
    private readonly int[] equalities;
    private readonly float[] weights;
    private readonly float[] meanWeights;
    private readonly double[] losses;
    private readonly double[] pointSum;
    private readonly List<(int Item, float Value)> played = [];
    private readonly WorkingSet? workingSet;
    private SurrogateBound? core;
    private float[] playedInCore = [];
    private double costSum;

    public ExpertsMethod(
        LinearProgram<float> program, SurrogateBound best, Effort effort, ILearner? learner = null, bool workingSet = false)
    {
        (this.program, this.best, this.effort) = (program, best, effort);
        equalities = Equalities(program);
        losses = new double[program.RowCount + equalities.Length];
        this.learner = learner ?? new AdaHedge(losses.Length);
        this.workingSet = workingSet ? new(program, effort) : null;
        (weights, meanWeights) = (Dense.Padded(program.RowCount), Dense.Padded(program.RowCount));
        pointSum = new double[program.ColumnCount];
    }

    public string Name => "experts";

    public long Steps { get; private set; }

    /// <summary>A bound from elsewhere. The average point may cost as much, which brings it to feasibility sooner.</summary>
    public double OutsideBound { get; set; } = double.NegativeInfinity;

    /// <summary>A learner that starts from these multipliers, or null if they are all zero.</summary>
    public static ILearner? WarmLearner(LinearProgram<float> program, float[] multipliers)
    {
        double[] start =
        [
            .. multipliers.Take(program.RowCount).Select(y => Math.Max(0.0, y)),
            .. Equalities(program).Select(i => Math.Max(0.0, -multipliers[i])),
        ];
        return start.Sum() is > 0 and < double.PositiveInfinity ? new AdaHedge(start, WarmRate) : null;
    }

    public bool Advance()
    {
        if (workingSet is null || Steps == 0)
            Step();
        for (int step = 1; step < StepsPerRound && !best.IsRay; step++)
        {
            if (workingSet is null)
                Step();
            else if (core is not null)
                StepInCore();
        }
        TryMeanWeights();
        if (workingSet is not null && !best.IsRay)
        {
            core = new(workingSet.Renew(best.Row, playedInCore), effort);
            playedInCore = new float[workingSet.Columns.Length];
        }
        return !best.IsRay;
    }

    /// <summary>One step over all columns.</summary>
    public void Step()
    {
        ReadWeights();
        best.Try(weights);
        if (!best.IsRay)
            Play(best.Knapsack, null);
    }

    public void TryMeanWeights() => best.Try(meanWeights);

    public float[] Point()
    {
        float[] point = Dense.Padded(program.ColumnCount);
        for (int j = 0; j < pointSum.Length; j++)
            point[j] = Steps > 0 ? (float)(pointSum[j] / Steps) : program.Costs[j] < 0 ? 1 : 0;
        return point;
    }

    private static int[] Equalities(LinearProgram<float> program) =>
        [.. Enumerable.Range(0, program.RowCount).Where(i => program.IsEquality[i])];

    /// <summary>The working set's own knapsack bounds nothing, so this step only plays.</summary>
    private void StepInCore()
    {
        ReadWeights();
        core!.Combine(weights);
        Play(core.Knapsack, workingSet!.Columns);
        foreach ((int item, float value) in played)
            playedInCore[item] = value;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadWeights()
    {
        ReadOnlySpan<double> experts = learner.Weights;
        int rows = program.RowCount;
        for (int i = 0; i < rows; i++)
            weights[i] = (float)experts[i];
        for (int k = 0; k < equalities.Length; k++)
            weights[equalities[k]] = (float)(experts[equalities[k]] - experts[rows + k]);
        float share = Math.Max(Forgetting, 2f / (Steps + 2));
        for (int i = 0; i < weights.Length; i += Dense.Lanes)
            (meanWeights.At(i) * (1 - share) + weights.At(i) * share).CopyTo(meanWeights, i);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Play(LazyKnapsack knapsack, int[]? columnOfItem)
    {
        double budget = (Steps + 1) * (Math.Max(best.Value, OutsideBound) - program.Offset) - costSum;
        knapsack.List(knapsack.Solve(KnapsackGoal.Capacity, budget), played);
        int rows = program.RowCount;
        for (int i = 0; i < rows; i++)
            losses[i] = -program.RightSides[i];
        long work = 8L * losses.Length;
        foreach ((int item, float value) in played)
        {
            int j = columnOfItem?[item] ?? item;
            program.Columns.AddTo(losses, j, value);
            pointSum[j] += value;
            costSum += (double)value * program.Costs[j];
            work += program.Columns.Length(j) + 4;
        }
        for (int k = 0; k < equalities.Length; k++)
            losses[rows + k] = -losses[equalities[k]];
        learner.Learn(losses);
        Steps++;
        effort.Charge(work);
    }
}
