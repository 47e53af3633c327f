using System.Runtime.CompilerServices;
using BinaryIlp.Algebra;

namespace BinaryIlp.Experts.Packing;

/// <summary>
/// Young's greedy increments, for x ≥ 0 with packing rows Px ≤ 1 and covering rows Cx ≥ 1 (both stored by column).
/// Rows weigh p = exp(Px) and q = exp(−Cx), the gradients of the soft maximum and minimum. Each step raises a column whose
/// ratio (pP)/(qC) is within 1 + η of the least, until some row has moved by η: Garg and Könemann's non-uniform increment,
/// which on a matrix of ones is the uniform η. A covering row retires at N = ln(rows)/η. The soft maximum then keeps pace
/// with the soft minimum, and max Px / min Cx ends within 1 + O(η) of the best possible, after O(rows·N/η) steps.
/// Ratios only rise, so an old one is a lower bound, and most columns need no second look.
/// </summary>
internal sealed class PackingCovering
{
    private readonly Rows packing;
    private readonly Rows covering;
    private readonly Effort effort;
    private readonly double step;
    private readonly double limit;
    private readonly double[] ratios;
    private readonly double[] amounts;

    private PackingCovering(Rows packing, Rows covering, double step, Effort effort)
    {
        (this.packing, this.covering, this.step, this.effort) = (packing, covering, step, effort);
        limit = (IsMixed ? 2 : 1) * PortableMath.Log(packing.Count + covering.Count + 1) / step;
        covering.Retirement = limit;
        (ratios, amounts) = (new double[packing.Columns.Count], new double[packing.Columns.Count]);
        (PackingWeights, CoveringWeights) = (new double[packing.Count], new double[covering.Count]);
    }

    public long Steps { get; private set; }

    /// <summary>
    /// No x has a smaller max Px / min Cx. For a cover it bounds the cost; above 1, a mixed program is infeasible.
    /// </summary>
    public double LeastRatio { get; private set; }

    /// <summary>With <see cref="CoveringWeights"/>, the proof of <see cref="LeastRatio"/>. Each sums to 1.</summary>
    public double[] PackingWeights { get; }

    public double[] CoveringWeights { get; }

    /// <summary>The margin lets the proof survive rounding to single precision.</summary>
    public bool IsRefuted => double.IsPositiveInfinity(LeastRatio) || (IsMixed && LeastRatio > 1 + step / 8);

    private bool IsMixed => !packing.IsObjective && !covering.IsObjective;

    /// <summary>Minimises the cost, a matrix of one row, subject to Cx ≥ 1.</summary>
    public static PackingCovering Cover(SparseMatrix<float> cost, SparseMatrix<float> covering, double step, Effort effort) =>
        new(new(cost, 1, isObjective: true), new(covering, -1), step, effort);

    /// <summary>Maximises the profit, a matrix of one row, subject to Px ≤ 1. Every column must be in a row of P.</summary>
    public static PackingCovering Pack(SparseMatrix<float> packing, SparseMatrix<float> profit, double step, Effort effort) =>
        new(new(packing, 1), new(profit, -1, isObjective: true), step, effort);

    /// <summary>Finds Px ≤ 1 with Cx ≥ 1 − O(η), or refutes Px ≤ 1, Cx ≥ 1.</summary>
    public static PackingCovering Mixed(SparseMatrix<float> packing, SparseMatrix<float> covering, double step, Effort effort) =>
        new(new(packing, 1), new(covering, -1), step, effort);

    /// <summary>One sweep over the columns. False if the algorithm has ended.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Sweep()
    {
        if (IsRefuted || covering.Remaining == 0 || (covering.IsObjective && packing.Highest >= limit))
            return false;
        if (packing.Rescale() | covering.Rescale())
        {
            for (int j = 0; j < ratios.Length; j++)
                ratios[j] = Ratio(j);
        }
        double least = double.PositiveInfinity;
        foreach (double ratio in ratios)
            least = ratio < least ? ratio : least;
        if (least * covering.Sum / packing.Sum is var proven && proven > LeastRatio)
        {
            LeastRatio = proven;
            packing.CopyShares(PackingWeights);
            covering.CopyShares(CoveringWeights);
        }
        effort.Charge(ratios.Length + packing.Count + covering.Count);
        double threshold = least * (1 + step);
        for (int j = 0; j < ratios.Length && !IsRefuted; j++)
        {
            while (ratios[j] <= threshold && (ratios[j] = Ratio(j)) <= threshold && packing.InRange)
            {
                double amount = step / Math.Max(packing.Widest(j), covering.Widest(j));
                amounts[j] += amount;
                packing.Raise(j, amount);
                covering.Raise(j, amount);
                Steps++;
            }
        }
        return true;
    }

    /// <summary>
    /// The point, scaled to meet the covering rows of a cover and otherwise the packing rows. Null if none does yet.
    /// </summary>
    public double[]? Point()
    {
        double scale = packing.IsObjective ? covering.Lowest() : Math.Max(packing.Highest, IsMixed ? covering.Lowest() : 0);
        return scale > 0 ? Array.ConvertAll(amounts, amount => amount / scale) : null;
    }

    private double Ratio(int column)
    {
        effort.Charge(4 + 2 * (packing.Columns.Length(column) + covering.Columns.Length(column)));
        double gain = covering.Slope(column);
        return gain > 0 ? packing.Slope(column) / gain : double.PositiveInfinity;
    }

    /// <summary>The packing or the covering rows, weighing exp(sign·activity − shift). An objective always weighs 1.</summary>
    private sealed class Rows(SparseMatrix<float> columns, int sign, bool isObjective = false)
    {
        private const double Range = 1e40;

        private readonly double[] activities = new double[columns.Width];
        private readonly double[] weights = [.. Enumerable.Repeat(1.0, columns.Width)];
        private double shift;

        public SparseMatrix<float> Columns => columns;

        public int Count => weights.Length;

        public bool IsObjective => isObjective;

        public double Retirement { get; set; } = double.PositiveInfinity;

        public int Remaining { get; private set; } = columns.Width;

        public double Highest { get; private set; }

        /// <summary>The weights' sum at the last <see cref="Rescale"/>.</summary>
        public double Sum { get; private set; }

        public bool InRange => Highest - shift < 200;

        public double Lowest() => activities.DefaultIfEmpty(double.PositiveInfinity).Min();

        public double Slope(int column)
        {
            double slope = 0;
            for (int k = columns.Starts[column]; k < columns.Starts[column + 1]; k++)
                slope += weights[columns.Indices[k]] * columns.Value(k);
            return slope;
        }

        /// <summary>The column's largest coefficient in a row that limits the increment.</summary>
        public double Widest(int column)
        {
            double widest = 0;
            for (int k = columns.Starts[column]; k < columns.Starts[column + 1] && !isObjective; k++)
                widest = Math.Max(widest, weights[columns.Indices[k]] > 0 ? columns.Value(k) : 0);
            return widest;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Raise(int column, double amount)
        {
            for (int k = columns.Starts[column]; k < columns.Starts[column + 1] && !isObjective; k++)
            {
                int i = columns.Indices[k];
                Highest = Math.Max(Highest, activities[i] += amount * columns.Value(k));
                if (weights[i] > 0 && (weights[i] = Weight(i)) == 0)
                    Remaining--;
            }
        }

        /// <summary>Sums the weights, and moves the shift if they near the end of a double's range. True if it moved.</summary>
        public bool Rescale()
        {
            Sum = 0;
            foreach (double weight in weights)
                Sum += weight;
            if (Sum is > 1 / Range and < Range)
                return false;
            (shift, Sum) = (sign > 0 ? Highest : -Lowest(), 0);
            for (int i = 0; i < Count; i++)
                Sum += weights[i] = Weight(i);
            return true;
        }

        public void CopyShares(double[] shares)
        {
            for (int i = 0; i < Count; i++)
                shares[i] = weights[i] / Sum;
        }

        private double Weight(int row) =>
            activities[row] >= Retirement ? 0 : PortableMath.Exp(Math.Max(-300, sign * activities[row] - shift));
    }
}
