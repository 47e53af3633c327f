using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using BinaryIlp.Algebra;

namespace BinaryIlp.Experts;

/// <summary>
/// The factor-free finish: primal-dual hybrid gradient, reflected and anchored as in Halpern's iteration.
/// <code>
/// x' = clip(x − τ(c − Aᵀy))     y' = clip(y + σ(b − A(2x' − x)))     z ← (k(2z' − z) + z₀) / (k + 1)
/// </code>
/// With τ = 1 / (ω·column's 1-norm) and σ = ω / row's 1-norm, the map z → z' is firmly nonexpansive for any ω (Pock and
/// Chambolle). A restart moves the anchor z₀ to z', and ω towards the ratio of the distances that y and x travelled.
/// </summary>
internal sealed class PrimalDual : ICoreSolver
{
    private const int StepsPerCheck = 8;

    private readonly LinearProgram<float> program;
    private readonly SlicedMatrix rows;
    private readonly Effort effort;
    private readonly Side primal;
    private readonly Side dual;
    private int sinceRestart;
    private long total;
    private double firstResidual;
    private double lastResidual;

    /// <summary>Starts from the padded vectors given, and with the balance that the last solver had reached.</summary>
    public PrimalDual(LinearProgram<float> program, float[] point, float[] multipliers, Effort effort, ICoreSolver? last = null)
    {
        (this.program, this.effort) = (program, effort);
        SparseMatrix<float> byRow = program.Columns.Transpose(effort);
        rows = new(byRow, effort);
        (primal, dual) = (new(program.Columns, point, 1), new(byRow, multipliers, 1e20f));
        for (int i = 0; i < program.RowCount; i++)
            dual.Lower[i] = program.IsEquality[i] ? -1e20f : 0;
        double costs = primal.DualNorm(program.Costs), needs = dual.DualNorm(program.RightSides);
        Balance = last is PrimalDual earlier ? earlier.Balance : costs > 0 && needs > 0 ? costs / needs : 1;
    }

    public string Name => "gradient";

    public float[] Point => primal.Next;

    public float[] Multipliers => dual.Next;

    /// <summary>ω, the size of the dual steps against the primal ones.</summary>
    public double Balance { get; private set; }

    public void Run(int steps)
    {
        for (int step = 0; step < steps; step++)
        {
            float keep = (sinceRestart + 1f) / (sinceRestart + 2f);
            program.Combine(dual.Current, primal.Product, effort);
            primal.Step(program.Costs, (float)(-1 / Balance), keep);
            rows.Multiply(primal.Reflected, dual.Product, effort);
            dual.Step(program.RightSides, (float)Balance, keep);
            effort.Charge(program.ColumnCount + program.RowCount);
            total++;
            if (sinceRestart++ % StepsPerCheck == 0)
                ConsiderRestart();
        }
    }

    private void ConsiderRestart()
    {
        double x = primal.Distance(primal.Reflected), y = dual.Distance(dual.Reflected);
        double residual = Math.Sqrt(Balance * x * x + y * y / Balance);
        if (sinceRestart == 1)
        {
            firstResidual = residual;
        }
        else if (residual <= 0.2 * firstResidual || (residual <= 0.8 * firstResidual && residual > lastResidual)
            || sinceRestart >= 0.36 * total)
        {
            (x, y) = (primal.Distance(primal.Anchor), dual.Distance(dual.Anchor));
            if (x > 0 || y > 0)
                Balance = Math.Clamp(Balance * Math.Sqrt(Math.Clamp(y / (x * Balance), 1.0 / 16, 16)), 1e-12, 1e12);
            primal.Restart();
            dual.Restart();
            sinceRestart = 0;
        }
        lastResidual = residual;
    }

    /// <summary>The vectors of x or of y. The two sides take the same step, with opposite signs.</summary>
    private sealed class Side
    {
        private readonly float[] norms;
        private readonly float[] rates;
        private readonly float upper;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Side(SparseMatrix<float> lines, float[] start, float upper)
        {
            this.upper = upper;
            (Current, Next, Anchor) = ([.. start], [.. start], [.. start]);
            (norms, rates, Lower) = (new float[start.Length], new float[start.Length], new float[start.Length]);
            (Product, Reflected) = (new float[start.Length], new float[start.Length]);
            for (int line = 0; line < lines.Count; line++)
            {
                float norm = lines.IsOnes ? lines.Length(line) : 0;
                for (int k = lines.Starts[line]; !lines.IsOnes && k < lines.Starts[line + 1]; k++)
                    norm += Math.Abs(lines.Values[k]);
                norms[line] = Math.Max(norm, 1e-3f);
                rates[line] = 1 / norms[line];
            }
        }

        public float[] Current { get; }

        public float[] Next { get; }

        public float[] Reflected { get; }

        public float[] Anchor { get; }

        public float[] Product { get; }

        public float[] Lower { get; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Step(float[] target, float size, float keep)
        {
            float[] current = Current, next = Next, reflected = Reflected, anchor = Anchor, product = Product, lower = Lower;
            Vector256<float> top = Vector256.Create(upper);
            for (int i = 0; i < current.Length; i += Dense.Lanes)
            {
                Vector256<float> now = current.At(i), moved = now + (target.At(i) - product.At(i)) * rates.At(i) * size;
                moved = Vector256.Min(Vector256.Max(moved, lower.At(i)), top);
                Vector256<float> mirrored = moved + moved - now;
                moved.CopyTo(next, i);
                mirrored.CopyTo(reflected, i);
                (mirrored * keep + anchor.At(i) * (1 - keep)).CopyTo(current, i);
            }
        }

        public void Restart()
        {
            Next.CopyTo(Current, 0);
            Next.CopyTo(Anchor, 0);
        }

        /// <summary>How far <see cref="Next"/> is from a vector, in the norm that the step sizes define.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Distance(float[] from)
        {
            Vector256<double> sum = default;
            for (int i = 0; i < from.Length; i += Dense.Lanes)
            {
                Vector256<float> change = Next.At(i) - from.At(i), weighted = change * norms.At(i);
                sum += Vector256.WidenLower(change) * Vector256.WidenLower(weighted)
                    + Vector256.WidenUpper(change) * Vector256.WidenUpper(weighted);
            }
            return Math.Sqrt(Dense.Total(sum));
        }

        public double DualNorm(float[] vector)
        {
            double sum = 0;
            for (int i = 0; i < vector.Length; i++)
                sum += (double)vector[i] * vector[i] * Math.Min(1, rates[i]);
            return Math.Sqrt(sum);
        }
    }
}
