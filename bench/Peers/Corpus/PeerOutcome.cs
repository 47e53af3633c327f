using System.Numerics;
using BinaryIlp.BranchAndBound;

namespace BinaryIlp.Peers.Corpus;

internal static class PeerOutcome
{
    /// <summary>A peer's answer in our terms. Its solution is priced exactly, and its bound is rounded up.</summary>
    public static SolveOutcome WithSolution(Problem problem, bool[] solution, bool optimal, double bound, BigInteger constant)
    {
        if (problem.Objective is null)
            return new() { Status = OutcomeStatus.Optimal, Solution = solution };
        BigInteger cost = problem.Cost(solution);
        double safeBound = Math.Ceiling(bound - 1e-6 - 1e-9 * Math.Abs(bound));
        return new()
        {
            Status = optimal ? OutcomeStatus.Optimal : OutcomeStatus.Feasible,
            Solution = solution,
            Cost = cost,
            Bound = optimal ? cost : double.IsFinite(safeBound) ? new BigInteger(safeBound) + constant : null,
        };
    }
}
