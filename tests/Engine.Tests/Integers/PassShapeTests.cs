using BinaryIlp.BranchAndBound;
using static BinaryIlp.Tests.IntegerShape;

namespace BinaryIlp.Tests;

/// <summary>The reasoning that only models shaped like passes set off, against oracles that know what they mean.</summary>
public class PassShapeTests
{
    [Fact]
    public void A_schedule_is_as_short_as_the_best_list_schedule() => Seeded.ForAll(60, random =>
    {
        int count = random.Next(4, 8), width = random.Next(1, 3), horizon = random.Next(4, 12);
        List<(int From, int To, int Latency)> edges = [.. Enumerable.Range(0, count).Select(j => (j, count, 1))];
        for (int k = random.Next(2 * count); k > 0; k--)
        {
            int to = random.Next(1, count);
            edges.Add((random.Next(to), to, random.Next(1, 3)));
        }
        var shape = new IntegerShape { Costs = [.. new long[count], 1] };
        for (int j = 0; j <= count; j++)
            shape.Variables.Add((0, horizon, Form.Choice, 0, horizon));
        shape.Rules.AddRange(edges.Select(edge => new Rule([(edge.To, 1), (edge.From, -1)], edge.Latency, false, -1, 0)));
        Problem problem = shape.ToProblem();
        for (int time = 0; time <= horizon; time++)
        {
            for (int j = 0; j < count; j++)
                problem.Terms.Add(Lit.Positive((j * (horizon + 1)) + time), 1);
            problem.EndRow(RowSense.AtMost, width);
        }

        // Some order of placing each operation as early as it can go is optimal.
        int Shortest(Dictionary<int, int> starts) => starts.Count == count ? starts.Values.Max() + 1
            : Enumerable.Range(0, count)
            .Where(j => !starts.ContainsKey(j) && edges.All(edge => edge.To != j || starts.ContainsKey(edge.From))).Min(j =>
            {
                int start = edges.Where(edge => edge.To == j).Select(edge => starts[edge.From] + edge.Latency)
                    .DefaultIfEmpty().Max();
                while (starts.Values.Count(other => other == start) == width)
                    start++;
                return Shortest(new(starts) { [j] = start });
            });
        int shortest = Shortest([]);
        SolveOutcome outcome = Oracle.SolveAndVerify(problem, new() { Disabled = Techniques.Tree, WorkLimit = 300_000 });
        Assert.Equal((StopCause.Finished, shortest <= horizon ? shortest : null), (outcome.Stop, (int?)outcome.Cost));
    });

    [Fact]
    public void More_operations_than_slots_are_refuted_by_counting()
    {
        const int Count = 31, Cycles = 15;
        var shape = new IntegerShape();
        for (int j = 0; j < Count; j++)
            shape.Variables.Add((0, Cycles - 1, Form.Choice, 0, Cycles - 1));
        for (int j = 1; j < Count; j++)
            shape.Rules.Add(new([(j, 1), (j - 1, -1)], 3 - Cycles, false, -1, 0));
        Problem problem = shape.ToProblem();
        for (int time = 0; time < Cycles; time++)
        {
            for (int j = 0; j < Count; j++)
                problem.Terms.Add(Lit.Positive((j * Cycles) + time), 1);
            problem.EndRow(RowSense.AtMost, 2);
        }
        SolveOutcome outcome = Oracle.SolveAndVerify(problem, new() { Disabled = Techniques.Tree, WorkLimit = 100_000 });
        Assert.Equal(OutcomeStatus.Infeasible, outcome.Status);
    }

    [Fact]
    public void Positions_keep_the_heaviest_edges_without_a_cycle()
    {
        long cuts = 0;
        Seeded.ForAll(40, random =>
        {
            int count = random.Next(3, 7);
            (int From, int To, long Weight)[] edges = [.. Enumerable.Range(0, 3 * count).Select(_ => random.Next(count))
                .Select(from => (from, (from + random.Next(1, count)) % count, (long)random.Next(1, 20)))];
            var shape = new IntegerShape { Costs = [.. new long[count], .. edges.Select(edge => -edge.Weight)] };
            for (int j = 0; j < count + edges.Length; j++)
                shape.Variables.Add((0, j < count ? 100 : 1, Form.Trimmed, 0, 1));
            shape.Rules.AddRange(edges.Select((edge, k) => new Rule([(edge.To, 1), (edge.From, -1)], 1, false, count + k, 1)));
            long Heaviest(List<int> left) => left.Count == 0 ? 0 : left.Max(first =>
                edges.Where(edge => edge.From == first && left.Contains(edge.To))
                    .Sum(edge => edge.Weight) + Heaviest([.. left.Except([first])]));
            SolveOutcome outcome = Oracle.SolveAndVerify(shape.ToProblem(), new() { Disabled = Techniques.ConflictSearch });
            Assert.Equal(-Heaviest([.. Enumerable.Range(0, count)]), outcome.Cost);
            cuts += outcome.Statistics.Single(pair => pair.Key == "tree.cuts").Value;
        });
        Assert.True(cuts > 0);
    }
}
