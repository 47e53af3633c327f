using System.Numerics;

namespace BinaryIlp.BranchAndBound;

/// <summary>The engine's entry point. For now a plain depth-first enumeration, fit for tiny models only.</summary>
internal static class Solver
{
    public static SolveOutcome Solve(Problem problem, SolveRequest request)
    {
        var values = new bool[problem.VariableCount];
        var models = new List<Problem> { problem };
        var clock = System.Diagnostics.Stopwatch.StartNew();
        bool[]? best = null;
        BigInteger? cost = null;
        long work = 0;
        StopCause stop = StopCause.Finished;

        BigInteger Extreme(TermList terms, int start, int end, int depth, int sign)
        {
            BigInteger sum = 0;
            for (int k = start; k < end; k++, work++)
            {
                int literal = terms.Literals[k];
                if (Lit.Variable(literal) < depth ? Lit.IsTrue(literal, values) : terms.Coefficient(k).Sign == sign)
                    sum += terms.Coefficient(k);
            }
            return sum;
        }

        BigInteger Floor(int depth) =>
            problem.ObjectiveConstant + (problem.Objective is { } o ? Extreme(o, 0, o.Count, depth, -1) : 0);

        bool Possible(Problem p, int depth) => Enumerable.Range(0, p.RowCount).All(r =>
            (p.Sense(r) == RowSense.AtMost || Extreme(p.Terms, p.RowStart(r), p.RowEnd(r), depth, 1) >= p.RightSide(r)) &&
            (p.Sense(r) == RowSense.AtLeast || Extreme(p.Terms, p.RowStart(r), p.RowEnd(r), depth, -1) <= p.RightSide(r)));

        void Visit(int depth)
        {
            stop = request.Cancellation.IsCancellationRequested ? StopCause.Cancelled
                : clock.Elapsed > request.TimeLimit ? StopCause.TimeLimit
                : ++work > request.WorkLimit ? StopCause.WorkLimit : stop;
            if (stop != StopCause.Finished || Floor(depth) >= cost || !models.All(p => Possible(p, depth)))
                return;
            if (depth < values.Length)
            {
                values[depth] = false;
                Visit(depth + 1);
                values[depth] = true;
                Visit(depth + 1);
                return;
            }
            if (request.LazyRows?.Invoke([.. values]) is { } more)
            {
                models.Add(more);
                if (more.FirstViolatedRow(values) >= 0)
                    return;
            }
            (best, cost) = ([.. values], problem.Cost(values));
            request.OnSolution?.Invoke(best, cost.Value);
            request.OnProgress?.Invoke(new(work, 0, Floor(0), cost, "tree"));
        }

        Visit(0);
        bool finished = stop == StopCause.Finished || (best is not null && problem.Objective is null);
        return new()
        {
            Status = best is null ? (finished ? OutcomeStatus.Infeasible : OutcomeStatus.Unknown)
                : finished ? OutcomeStatus.Optimal : OutcomeStatus.Feasible,
            Stop = finished ? StopCause.Finished : stop,
            Solution = best,
            Cost = problem.Objective is null ? null : cost,
            Bound = problem.Objective is null ? null : finished ? cost : Floor(0),
            Work = work,
        };
    }
}
