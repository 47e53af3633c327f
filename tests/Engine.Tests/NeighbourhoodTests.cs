using BinaryIlp.Algebra;
using BinaryIlp.BranchAndBound;
using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Reasoning;
using BinaryIlp.BranchAndBound.Searches.SubModels;
using BinaryIlp.BranchAndBound.Stages;
using BinaryIlp.BranchAndBound.Work;

namespace BinaryIlp.Tests;

public class NeighbourhoodTests
{
    private const int Groups = 20, Size = 5, Variables = Groups * Size;

    [Fact]
    public void Every_neighbourhood_holds_the_best_solution_and_frees_about_its_share() => Seeded.ForAll(20, random =>
    {
        var context = new ThreadContext(new(), 0, null);
        List<Row<Narrow>> atMostOne = [.. Enumerable.Range(0, Groups).Select(group =>
            new Row<Narrow>([.. Enumerable.Range(group * Size, Size).Select(Lit.Negative)], [1, 1, 1, 1, 1], Size - 1, Size, 0))];
        var best = new bool[Variables];
        for (int group = 0; group < Groups; group++)
            best[(group * Size) + random.Next(Size)] = true;
        var instance = new Instance<Narrow>(atMostOne, [.. Enumerable.Repeat<Narrow>(1, Variables)], new int[Variables]);
        var stage = new Stage<Narrow>(instance, new(), context)
        {
            Incumbent = best,
            Advice = new([.. best.Select(_ => random.NextDouble())], new double[Variables], 0),
        };
        foreach (Neighbourhood kind in Enum.GetValues<Neighbourhood>())
        {
            var domain = new Domain<Narrow>(stage.Occurrences, context);
            new Neighbourhoods<Narrow>(stage, SplitMix.Scrambled(random.Next()), context).FixAround(kind, 0.25, domain);
            Assert.All(domain.Assigned.ToArray(), literal => Assert.True(Lit.IsTrue(literal, best)));
            Assert.InRange(Variables - domain.Count, 25 - Size, 25);
        }
    });
}
