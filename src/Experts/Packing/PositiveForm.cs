using BinaryIlp.Algebra;

namespace BinaryIlp.Experts.Packing;

internal enum YoungShape
{
    Covering,
    Packing,
    Mixed,
}

/// <summary>A program whose rows each keep to one sign, seen as packing rows Px ≤ 1 and covering rows Cx ≥ 1.</summary>
internal sealed class PositiveForm
{
    /// <summary>Stands for a capacity of zero, by which no row can be divided.</summary>
    private const float LeastCapacity = 1e-5f;

    private readonly LinearProgram<float> program;

    /// <summary>What each row is multiplied by to become a packing row, or 0 if it is none. Likewise for covering.</summary>
    private readonly float[] packingFactors;
    private readonly float[] coveringFactors;

    public PositiveForm(LinearProgram<float> program)
    {
        this.program = program;
        (packingFactors, coveringFactors) = (new float[program.RowCount], new float[program.RowCount]);
        var signs = new int[program.RowCount];
        SparseMatrix<float> columns = program.Columns;
        for (int k = 0; k < columns.Entries; k++)
        {
            int i = columns.Indices[k], sign = Math.Sign(columns.Value(k));
            if (signs[i] * sign < 0)
                MixedRow = Math.Min(MixedRow ?? i, i);
            signs[i] = sign == 0 ? signs[i] : sign;
        }
        for (int i = 0; i < signs.Length; i++)
        {
            float need = signs[i] * program.RightSides[i];
            if (need > 0 && (signs[i] > 0 || program.IsEquality[i]))
                coveringFactors[i] = signs[i] / Math.Max(1e-20f, need);
            if (signs[i] < 0 || program.IsEquality[i])
                packingFactors[i] = signs[i] / Math.Max(LeastCapacity, need);
        }
        (HasCosts, HasProfits) = (program.Costs.Any(c => c > 0), program.Costs.Any(c => c < 0));

        // A cover needs no x ≤ 1 if one unit of any column satisfies each of its rows.
        bool boxIsImplied = Enumerable.Range(0, columns.Entries)
            .All(k => columns.Value(k) * coveringFactors[columns.Indices[k]] > 0.999999f);
        Shape = !HasProfits && boxIsImplied && packingFactors.All(f => f == 0) ? YoungShape.Covering
            : HasProfits && coveringFactors.All(f => f == 0) ? YoungShape.Packing
            : YoungShape.Mixed;
    }

    /// <summary>The first row with coefficients of both signs. If there is one, the program has no such form.</summary>
    public int? MixedRow { get; }

    public bool HasCosts { get; }

    public bool HasProfits { get; }

    public YoungShape Shape { get; }

    /// <summary>The objective's magnitudes, as a matrix of one row.</summary>
    public SparseMatrix<float> Objective() => Build(new float[program.RowCount], 1, withBox: false);

    /// <summary>The packing rows, with x ≤ 1 where they do not imply it, and with c·x ≤ budget if a budget is given.</summary>
    public SparseMatrix<float> Packing(double? budget = null) => Build(packingFactors, budget, withBox: true);

    /// <summary>The covering rows, with −c·x ≥ profit if a profit is given.</summary>
    public SparseMatrix<float> Covering(double? profit = null) => Build(coveringFactors, profit, withBox: false);

    /// <summary>
    /// A run's proof, as weights of the program's own rows. A refutation is C − P / ratio, which no x ≥ 0 satisfies.
    /// </summary>
    public float[] RowWeights(PackingCovering run)
    {
        (double[] packing, double[] covering) = (run.PackingWeights, run.CoveringWeights);
        double ratio = run.IsRefuted ? run.LeastRatio : 1;
        float[] weights = Dense.Padded(program.RowCount);
        for (int i = 0, p = 0, c = 0; i < program.RowCount; i++)
        {
            double weight = (coveringFactors[i] == 0 ? 0 : covering[c++] * coveringFactors[i])
                - (packingFactors[i] == 0 ? 0 : packing[p++] * packingFactors[i] / ratio);
            weights[i] = Math.Abs(weight) < 1e-25 ? 0 : (float)weight;
        }
        return weights;
    }

    /// <summary>The rows that have a factor come first, in their order; then the objective; then the box.</summary>
    private SparseMatrix<float> Build(float[] factors, double? objectiveLimit, bool withBox)
    {
        SparseMatrix<float> columns = program.Columns;
        int rows = 0;
        int[] places = Array.ConvertAll(factors, factor => factor == 0 ? -1 : rows++);
        int objectiveRow = objectiveLimit is null ? -1 : rows++;
        var starts = new int[columns.Count + 1];
        List<int> indices = [];
        List<float> values = [];
        for (int j = 0; j < columns.Count; j++)
        {
            float widest = 0;
            for (int k = columns.Starts[j]; k < columns.Starts[j + 1]; k++)
                widest = Math.Max(widest, Add(places[columns.Indices[k]], columns.Value(k) * factors[columns.Indices[k]]));
            if (objectiveLimit is { } limit)
                Add(objectiveRow, (float)(Math.Abs(program.Costs[j]) / Math.Max(1e-20, limit)));
            if (withBox && widest < 1)
                Add(rows++, 1);
            starts[j + 1] = indices.Count;
        }
        return new(rows, starts, [.. indices], values.TrueForAll(value => value == 1) ? [] : [.. values]);

        float Add(int row, float value)
        {
            if (value > 0)
            {
                indices.Add(row);
                values.Add(value);
            }
            return value;
        }
    }
}
