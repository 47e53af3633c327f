using BinaryIlp.Algebra;
using BinaryIlp.Projection.Chubanov;
using MathNet.Numerics.LinearAlgebra;

namespace BinaryIlp.Tests;

public class ProjectorTests
{
    [Fact]
    public void The_projector_agrees_with_a_dense_one_on_degenerate_rows() =>
        Seeded.ForAll(200, random => AssertAgrees(random, random.Next(1, 10), random.Next(0, 16)));

    [Fact]
    public void The_projector_agrees_with_a_dense_one_under_a_fill_reducing_order() =>
        Seeded.ForAll(6, random => AssertAgrees(random, random.Next(30, 60), random.Next(50, 70)));

    /// <summary>One analysis serves all rounds, each of which has its own box and a rescaled slack.</summary>
    private static void AssertAgrees(Random random, int n, int m)
    {
        HomogeneousSystem system = RandomPrograms.Procedure(RandomPrograms.Degenerate(random, n, m)).System;
        for (int round = 0; round < 3; round++)
        {
            system.MoveTo(RandomPrograms.Box(random, n), random.Next(3 * n));
            system.Range[random.Next(m + 1)] *= 0.25;
            system.Rescale();
            double[] q = RandomPrograms.Vector(system.Y + 1, random.NextDouble);
            double[] z = new double[system.Y + 1], multipliers = new double[system.RowCount];
            system.Project(q, z, multipliers);

            int[] live = [.. system.Live];
            Matrix<double> equations = Equations(system, live);
            Vector<double> given = CreateVector.Dense([.. live.Select(k => q[k])]), expected = given;
            var svd = equations.Svd();
            for (int k = 0; k < svd.S.Count && svd.S[k] > 1e-4; k++)
                expected -= svd.VT.Row(k) * (svd.VT.Row(k) * given);
            for (int k = 0; k < live.Length; k++)
                Assert.Equal(expected[k], z[live[k]], 1e-5 * given.L2Norm());

            // q − z = Σ λ·(−a, 0, R, b) + Σ μ·(x + s − y), and μ cancels between a column and its complement.
            SparseMatrix<double> columns = system.Rows.Transpose();
            double Removed(int k) => q[k] - z[k];
            foreach (int j in live.Where(k => k < n))
                Assert.Equal(Removed(n + j) - Removed(j), columns.Dot(j, multipliers), 1e-4 * given.L2Norm());
        }
    }

    /// <summary>The homogeneous equations written out in full, over the live coordinates.</summary>
    private static Matrix<double> Equations(HomogeneousSystem system, int[] live)
    {
        Matrix<double> full = CreateMatrix.Dense<double>(system.RowCount + system.Box.Length, system.Y + 1);
        foreach (int i in Enumerable.Range(0, system.RowCount).Where(i => system.IsActive[i]))
        {
            (full[i, system.T(i)], full[i, system.Y]) = (-system.Range[i], -system.RightSide[i]);
            for (int k = system.Rows.Starts[i]; k < system.Rows.Starts[i + 1]; k++)
            {
                int j = system.Rows.Indices[k];
                full[i, system.Box[j] == 1 ? system.Y : j] += system.Rows.Values[k];
            }
        }
        foreach (int j in live.Where(k => k < system.Box.Length))
        {
            int row = system.RowCount + j;
            (full[row, j], full[row, system.S(j)], full[row, system.Y]) = (1, 1, -1);
        }
        return CreateMatrix.DenseOfColumnVectors(live.Select(full.Column));
    }
}
