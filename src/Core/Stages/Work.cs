namespace Quadrat.Core.Stages;

/// <summary>A stage's share of the processors, its progress bar and its interrupt.</summary>
/// <param name="idleProcessors">Counts the processors that no stage holds; null keeps all work on the calling thread.</param>
public sealed class Work(
    SemaphoreSlim? idleProcessors = null,
    Action<double>? onProgress = null,
    CancellationToken cancellation = default
)
{
    public static Work Serial { get; } = new();

    public CancellationToken Cancellation { get; } = cancellation;

    /// <summary>Reports the fraction done, and stops the stage here if the run was interrupted.</summary>
    public void Progress(double fraction)
    {
        Cancellation.ThrowIfCancellationRequested();
        onProgress?.Invoke(fraction);
    }

    /// <summary>
    /// Computes each index on this thread and on any processor that falls idle. Results must depend on the index alone.
    /// Of several failures the lowest index is thrown, so that the message does not depend on timing.
    /// </summary>
    public T[] Map<T>(int count, Func<int, T> compute)
    {
        var results = new T[count];
        var loop = new SharedLoop(count, index => results[index] = compute(index), idleProcessors, Cancellation);
        loop.Run();
        return results;
    }

    /// <summary>As <see cref="Map"/>, where the indexes are the whole of the stage's work.</summary>
    public T[] MapWithProgress<T>(int count, Func<int, T> compute)
    {
        var done = 0;
        return Map(count, index =>
        {
            var result = compute(index);
            Progress((double)Interlocked.Increment(ref done) / count);
            return result;
        });
    }

    /// <summary>As <see cref="Map"/>, for work that gives no value.</summary>
    public void ForEach(int count, Action<int> action) => new SharedLoop(count, action, idleProcessors, Cancellation).Run();
}
