namespace BinaryIlp.Algebra;

/// <summary>
/// Counts work, shares blocks among threads, and ends a computation when asked: <see cref="Charge"/> throws
/// <see cref="OperationCanceledException"/> once the stop callback says so. Only the caller's thread may charge.
/// </summary>
internal sealed class Effort(int threads = 1, Func<bool>? stop = null)
{
    private const long PollInterval = 1 << 18;

    /// <summary>Below this much work, waking a thread costs more than it saves.</summary>
    private const long SharedWork = 1 << 18;

    private readonly ParallelOptions options = new() { MaxDegreeOfParallelism = Math.Max(1, threads) };
    private long nextPoll = PollInterval;

    /// <summary>About one unit for each matrix entry or vector element touched.</summary>
    public long Work { get; private set; }

    /// <summary>Whether it threw. A cancellation from anywhere else is not ours to catch.</summary>
    public bool IsStopped { get; private set; }

    /// <summary>Counts work without the chance of a stop.</summary>
    public void Count(long work) => Work += work;

    public void Charge(long work)
    {
        Work += work;
        if (Work >= nextPoll)
            Poll();
    }

    /// <summary>Runs blocks that write to separate places, so that their order cannot change the result.</summary>
    public void ForEachBlock(int blocks, long work, Action<int> body)
    {
        if (threads > 1 && blocks > 1 && work >= SharedWork)
        {
            Parallel.For(0, blocks, options, body);
        }
        else
        {
            for (int block = 0; block < blocks; block++)
                body(block);
        }
        Charge(work);
    }

    private void Poll()
    {
        nextPoll = Work + PollInterval;
        IsStopped = IsStopped || stop?.Invoke() == true;
        if (IsStopped)
            throw new OperationCanceledException();
    }
}
