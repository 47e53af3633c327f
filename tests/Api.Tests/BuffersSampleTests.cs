using Buffers;

namespace BinaryIlp.Tests.Api;

public class BuffersSampleTests
{
    [Fact]
    public void The_plan_is_legal_and_has_the_lowest_peak() => Seeded.ForAll(40, random =>
    {
        Tensor[] tensors =
            [.. Enumerable.Range(0, random.Next(7)).Select(i => new Tensor("", i, i + random.Next(1, 4), random.Next(1, 6)))];

        // Some best plan drops the buffers in some order, each onto the highest of those that it meets.
        long Lowest(List<(Tensor Tensor, long Top)> placed, Tensor[] rest) => rest is []
            ? placed.Select(one => one.Top).DefaultIfEmpty().Max()
            : rest.Min(next => Lowest(
                [.. placed, (next,
                    next.Size + placed.Where(one => Meet(one.Tensor, next)).Select(one => one.Top).DefaultIfEmpty().Max())],
                [.. rest.Except([next])]));

        long[] offsets = new Planner(tensors).Plan(new()).Offsets;
        AssertLegal(tensors, offsets);
        Assert.Equal(Lowest([], tensors), Tensor.Peak(tensors, offsets));
    });

    [Fact]
    public void The_example_beats_first_fit()
    {
        var tensors =
            Tensor.Parse(File.ReadAllText(Path.Combine(Repository.Root, "samples/Buffers/examples/skip-connections.csv")));
        long[] offsets = new Planner(tensors).Plan(new()).Offsets;
        AssertLegal(tensors, offsets);
        Assert.True(Tensor.Peak(tensors, offsets) < Tensor.Peak(tensors, Tensor.FirstFit(tensors)));
    }

    private static bool Meet(Tensor one, Tensor other) => one.Born < other.Dead && other.Born < one.Dead;

    private static void AssertLegal(IReadOnlyList<Tensor> tensors, long[] offsets) => Assert.All(tensors.Index(), one =>
        Assert.All(tensors.Index().Take(one.Index).Where(other => Meet(one.Item, other.Item)), other => Assert.True(
            offsets[one.Index] + one.Item.Size <= offsets[other.Index]
                || offsets[other.Index] + other.Item.Size <= offsets[one.Index])));
}
