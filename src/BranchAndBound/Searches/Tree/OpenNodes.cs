using BinaryIlp.BranchAndBound.Exact;

namespace BinaryIlp.BranchAndBound.Searches.Tree;

/// <summary>
/// The nodes that wait for a lane, lowest value first. Past half of the memory budget, new nodes lose their warm starts;
/// past all of it they go on a stack, so the search turns depth-first and stops growing.
/// </summary>
internal sealed class OpenNodes<T>(long budget, long savedBytes)
    where T : struct, IExact<T>
{
    private const int NodeBytes = 300;

    private readonly PriorityQueue<Node<T>, (double Value, long Age)> queue = new();
    private readonly Stack<Node<T>> stack = new();
    private long age;

    public int Count => queue.Count + stack.Count;

    public long Bytes { get; private set; }

    public bool HasRoomForSavedState => Bytes + savedBytes <= budget / 2;

    public bool IsFull => Bytes > budget;

    public void Push(Node<T> node)
    {
        if (IsFull)
            stack.Push(node);
        else
            queue.Enqueue(node, (node.Value, --age));
        Bytes += SizeOf(node);
    }

    public Node<T>? Pop()
    {
        if (!stack.TryPop(out Node<T>? node) && !queue.TryDequeue(out node, out _))
            return null;
        Bytes -= SizeOf(node);
        return node;
    }

    public T LowestBound(T ceiling)
    {
        foreach ((Node<T> node, _) in queue.UnorderedItems)
            ceiling = ExactMath.Min(ceiling, node.Bound);
        foreach (Node<T> node in stack)
            ceiling = ExactMath.Min(ceiling, node.Bound);
        return ceiling;
    }

    private long SizeOf(Node<T> node) => NodeBytes + (8L * (node.Parent?.Fixings?.Count ?? 0)) + (node.Saved is null ? 0 : savedBytes);
}
