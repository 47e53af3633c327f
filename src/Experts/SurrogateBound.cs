using System.Runtime.CompilerServices;
using BinaryIlp.Algebra;
using BinaryIlp.Experts.Knapsacks;

namespace BinaryIlp.Experts;

/// <summary>
/// The best bound from any row weights tried so far. Weights w turn the rows into one, (wA)·x ≥ w·b, and the cheapest
/// point that satisfies it is a knapsack. If r is its critical ratio, w / r are Lagrange multipliers of the same value,
/// and no other multiple of w does better. If no point satisfies the row, w is a ray that shows the program infeasible.
/// </summary>
internal sealed class SurrogateBound
{
    /// <summary>The share of the right side's magnitude that single precision may have lost.</summary>
    private const double Noise = 1e-6;

    private readonly LinearProgram<float> program;
    private readonly Effort effort;
    private double bestSure;

    public SurrogateBound(LinearProgram<float> program, Effort effort)
    {
        (this.program, this.effort) = (program, effort);
        Row = Dense.Padded(program.ColumnCount);
        Knapsack = new(Row, program.Costs, effort);
        Multipliers = Dense.Padded(program.RowCount);
        double least = program.Offset;
        foreach (float cost in program.Costs)
            least += Math.Min(0, cost);
        Value = bestSure = least;
    }

    /// <summary>Infinite once a ray is found.</summary>
    public double Value { get; private set; }

    public bool IsRay => double.IsPositiveInfinity(Value);

    /// <summary>The multipliers or the ray behind <see cref="Value"/>.</summary>
    public float[] Multipliers { get; }

    /// <summary>The coefficients of the row that was combined last.</summary>
    public float[] Row { get; }

    /// <summary>Has <see cref="Row"/> for profits and the costs for weights.</summary>
    public LazyKnapsack Knapsack { get; }

    /// <summary>If set, a ray counts only when this agrees, so that rounding cannot end a run.</summary>
    public Func<float[], bool>? ConfirmRay { get; init; }

    public void Combine(float[] weights)
    {
        program.Combine(weights, Row, effort);
        Knapsack.ItemsChanged();
    }

    /// <summary>
    /// Returns the bound from these weights, which are not negative on inequalities, and keeps it if it is the best.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Try(float[] weights)
    {
        Combine(weights);
        double need = 0, size = 0;
        for (int i = 0; i < program.RowCount; i++)
        {
            double term = (double)weights[i] * program.RightSides[i];
            need += term;
            size += Math.Abs(term) + 0.1 * Math.Abs(weights[i]);
        }
        KnapsackSolution cheapest = Knapsack.Solve(KnapsackGoal.Profit, need - Noise * size);
        bool ray = cheapest.Load.Profit < need - 2 * Noise * size;
        if (ray && ConfirmRay?.Invoke(weights) == false)
            return double.NegativeInfinity;
        float scale = ray ? 1 : 1 / Math.Max(1e-20f, cheapest.Ratio);
        double sure = ray ? double.PositiveInfinity : program.Offset + cheapest.Load.Weight;

        // The noise is rarely that large, so most of its worth is given back. Multipliers compete without that refund, or
        // needlessly large ones would win by their rounding errors.
        double value = sure + Math.Min(0.98 * Noise * size * scale, 0.05 * Math.Abs(cheapest.Load.Weight));
        if (sure > bestSure)
        {
            (bestSure, Value) = (sure, Math.Max(Value, value));
            for (int i = 0; i < program.RowCount; i++)
                Multipliers[i] = weights[i] * scale;
        }
        return value;
    }
}
