using BinaryIlp.BranchAndBound;
using BinaryIlp.BranchAndBound.Cubes;

namespace BinaryIlp.Tests;

public class DividerTests
{
    [Fact]
    public void Every_assignment_is_in_one_piece_and_the_weights_add_up() => Seeded.ForAll(150, random =>
    {
        Problem problem = RandomModels.Any(random, 12);
        Division division = new Divider(problem).Divide([], random.Next(2, 40));
        (int[] Cube, double Weight)[] pieces = [.. division.Leaves([])];
        Assert.Equal(1, pieces.Sum(piece => piece.Weight), 9);
        Assert.Equal(
            pieces.Select(piece => piece.Cube),
            Division.Decode([.. division.Encode()], problem.VariableCount).Leaves([]).Select(piece => piece.Cube));
        for (int trial = 0; trial < 100; trial++)
        {
            int values = random.Next();
            Assert.Single(pieces, piece => piece.Cube.All(literal => ((values >> (literal / 2)) & 1) != literal % 2));
        }
    });

    /// <summary>Branching on one variable at a time would leave four of five permutations on its false side.</summary>
    [Fact]
    public void An_assignment_problem_is_divided_by_its_choices_into_equal_pieces()
    {
        const int Size = 5;
        int[] range = [.. Enumerable.Range(0, Size)];
        var problem = new Problem { VariableCount = Size * Size };
        foreach (int i in range)
        {
            problem.AddCount(range.Select(j => Lit.Positive((Size * i) + j)), RowSense.Equal, 1);
            problem.AddCount(range.Select(j => Lit.Positive((Size * j) + i)), RowSense.Equal, 1);
        }
        IEnumerable<int[]> permutations = [[]];
        foreach (int _ in range)
            permutations = [.. permutations.SelectMany(start => range.Except(start).Select(next => (int[])[.. start, next]))];

        IEnumerable<int> counts = new Divider(problem).Divide([], 20).Leaves([]).Select(piece => permutations.Count(
            places => piece.Cube.All(literal => (places[literal / 2 / Size] == literal / 2 % Size) != Lit.IsNegated(literal))));
        Assert.Equal(Enumerable.Repeat(120 / 20, 20), counts);
    }
}
