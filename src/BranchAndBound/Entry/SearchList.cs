using BinaryIlp.BranchAndBound.BoundLearning;
using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Stages;

namespace BinaryIlp.BranchAndBound.Entry;

/// <summary>The searches, in the order in which they first get a turn. Each decides for itself whether it suits a stage.</summary>
internal static class SearchList
{
    public static void AddAll<T>(SearchSetup<T> setup)
        where T : struct, IExact<T>
    {
        Searches.Components.ComponentSearch<T>.AddTo(setup);
        Searches.Cores.CoreSearch<T>.AddTo(setup);
        Searches.Conflicts.ConflictSearch<T>.AddTo(setup);
        Searches.Tree.SearchTree<T>.AddTo(setup);
        Searches.Cover.CoverHeuristic<T>.AddTo(setup);
        Searches.Local.LocalSearch<T>.AddTo(setup);
        Searches.Dives.DiveSearch<T>.AddTo(setup);
        Searches.SubModels.SubModelSearch<T>.AddTo(setup);
        Searches.SubModels.KernelSearch<T>.AddTo(setup);
        Searches.Greedy.GreedySearch<T>.AddTo(setup);
    }

    public static void AddAll(IntegerStage stage)
    {
        Searches.IntegerConflicts.BoundConflictSearch.AddTo(stage);
        Searches.IntegerRelaxation.RelaxedBoundSearch.AddTo(stage);
        Searches.IntegerNeighbours.NeighbourhoodSearch.AddTo(stage);
    }
}
