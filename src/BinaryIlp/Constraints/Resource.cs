using System.Numerics;

namespace BinaryIlp.Constraints;

/// <summary>
/// A cumulative resource. Its load rises only where a task starts, so it is enough to limit it there: at each value that a
/// start can have, where those have a variable each, and otherwise at each task's start, wherever that lies.
/// </summary>
internal sealed class Resource(
    Model model, Encoder encoder, (Interval Interval, LinearExpression Demand)[] tasks, LinearExpression capacity)
{
    /// <summary>Returns false, and adds nothing, unless sizes and demands are constant and each start has its cases.</summary>
    public bool TryLimitEachPoint()
    {
        var starts = Array.ConvertAll(tasks, task => model.Integers.CasesOf(task.Interval.Start));
        if (starts.Contains(null) || Array.Exists(tasks, task => task.Interval.Size.Count + task.Demand.Count > 0))
            return false;
        BigInteger surelyFree = encoder.RangeOf(capacity).Least;
        foreach (BigInteger point in starts.SelectMany(cases => cases!.Keys).Distinct().Order())
        {
            List<(Interval Interval, BigInteger Demand, LinearExpression Covers)> users = [];
            foreach (((Interval interval, LinearExpression demand), var cases) in tasks.Zip(starts))
            {
                var covering = cases!.Where(start => start.Key <= point && point < start.Key + interval.Size.Constant).ToList();
                if (covering.Count > 0)
                    users.Add((interval, demand.Constant, LinearExpression.Sum(covering, start => start.Value)));
            }
            if (users.Aggregate(BigInteger.Zero, (sum, user) => sum + user.Demand) > surelyFree)
                encoder.Require(
                    LinearExpression.Sum(users, user => user.Demand * IfPresent(user.Interval, user.Covers)) <= capacity);
        }
        return true;
    }

    public void LimitEachStart()
    {
        for (int j = 0; j < tasks.Length; j++)
        {
            (Interval own, LinearExpression load) = tasks[j];
            for (int i = 0; i < tasks.Length; i++)
            {
                Interval other = tasks[i].Interval;
                if (i != j && !Exclude(i, j))
                    load += LoadAt(own.Start, tasks[i].Interval, tasks[i].Demand);
                else if (i < j)
                    encoder.RequireAny([other.End <= own.Start, own.End <= other.Start], [.. own.Presence.Union(other.Presence)]);
            }
            encoder.RequireAny([load <= capacity, own.Size <= 0], own.Presence);
        }
    }

    /// <summary>Whether two tasks can never share a point, so that one variable can order them.</summary>
    private bool Exclude(int i, int j) => encoder.IsCertain(tasks[i].Demand + tasks[j].Demand > capacity)
        && encoder.IsCertain(tasks[i].Interval.Size >= 1) && encoder.IsCertain(tasks[j].Interval.Size >= 1);

    /// <summary>An expression that is at least what the task takes at the point, and can be just that.</summary>
    private LinearExpression LoadAt(LinearExpression point, Interval interval, LinearExpression demand)
    {
        if (encoder.NewGuards(point < interval.Start, interval.End <= point) is not { } misses)
            return 0;
        Variable[] excuses = [.. misses, .. interval.Presence.Select(present => !present)];
        if (excuses.Length == 0)
            return demand;
        Variable covers = model.NewHidden(LinearExpression.Sum(excuses) <= 0);
        encoder.RequireAlways(covers + LinearExpression.Sum(excuses) >= 1);
        if (demand.Count == 0)
            return demand.Constant * covers;
        LinearExpression load = model.NewHiddenInteger(encoder.RangeOf(demand).Most, demand, covers >= 1);
        encoder.RequireAlways(load >= demand, covers);
        return load;
    }

    /// <summary>At least the product of a sum that is 0 or 1 and the interval's presence, and it can be just that.</summary>
    private LinearExpression IfPresent(Interval interval, LinearExpression covers)
    {
        if (interval.IsPresent is not { } present)
            return covers;
        Variable both = model.NewHidden(covers + present >= 2);
        encoder.RequireAlways(covers + present <= both + 1);
        return both;
    }
}
