namespace BinaryIlp.Graphs;

/// <summary>
/// Tarjan's algorithm, without recursion. An arc lies on a cycle exactly if both its ends are in one component.
/// </summary>
internal static class StrongComponents
{
    /// <summary>For each node, a node that stands for its component.</summary>
    public static int[] Of(Arc[][] leaving)
    {
        int[] component = new int[leaving.Length], order = new int[leaving.Length], lowest = new int[leaving.Length];
        Array.Fill(component, -1);
        Stack<int> open = [];
        Stack<(int Node, int Next)> path = [];
        for (int root = 0, seen = 0; root < leaving.Length; root++)
        {
            if (order[root] == 0)
                path.Push((root, 0));
            while (path.TryPop(out var at))
            {
                (int node, int next) = at;
                if (order[node] == 0)
                {
                    lowest[node] = order[node] = ++seen;
                    open.Push(node);
                }
                for (; next < leaving[node].Length && leaving[node][next].To is var to && order[to] != 0; next++)
                    lowest[node] = component[to] < 0 ? Math.Min(lowest[node], lowest[to]) : lowest[node];
                if (next < leaving[node].Length)
                {
                    path.Push((node, next));
                    path.Push((leaving[node][next].To, 0));
                    continue;
                }
                while (lowest[node] == order[node] && component[node] < 0)
                    component[open.Pop()] = node;
            }
        }
        return component;
    }
}
