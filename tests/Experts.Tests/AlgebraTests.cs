using BinaryIlp.Algebra;

namespace BinaryIlp.Experts.Tests;

public class AlgebraTests
{
    [Fact]
    public void Exp_and_log_agree_with_the_runtime() => Seeded.ForAll(2000, random =>
    {
        double x = (2 * random.NextDouble() - 1) * (random.Next(2) == 0 ? 700 : 2);
        Assert.Equal(1, PortableMath.Exp(x) / Math.Exp(x), 1e-11);
        Assert.Equal(x, PortableMath.Log(Math.Exp(x)), 1e-13 * (1 + Math.Abs(x)));
    });

    [Fact]
    public void A_sliced_product_has_the_bits_of_a_plain_loop() => Seeded.ForAll(60, random =>
    {
        int width = new[] { 1, 30, ushort.MaxValue, ushort.MaxValue + 1 }[random.Next(4)], count = random.Next(5000);
        var starts = new int[count + 1];
        for (int line = 0; line < count; line++)
            starts[line + 1] = starts[line] + random.Next(random.Next(200) == 0 ? 3000 : 12);
        int[] indices = [.. Enumerable.Range(0, starts[^1]).Select(_ => random.Next(width))];
        var lines = new SparseMatrix<float>(
            width, starts, indices, random.Next(2) == 0 ? [] : [.. indices.Select(_ => random.NextSingle() - 0.5f)]);
        float[] input = Dense.Padded(width), output = Dense.Padded(count), expected = Dense.Padded(count);
        for (int i = 0; i < width; i++)
            input[i] = random.NextSingle();
        for (int line = 0; line < count; line++)
        {
            for (int k = starts[line]; k < starts[line + 1]; k++)
                expected[line] += lines.Value(k) * input[indices[k]];
        }
        new SlicedMatrix(lines, new()).Multiply(input, output, new(threads: 2));
        Assert.Equal(expected, output);
    });
}
