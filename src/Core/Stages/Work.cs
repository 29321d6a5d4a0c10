using System.Runtime.ExceptionServices;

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
        var failures = new SortedList<int, ExceptionDispatchInfo>();
        var helpers = new List<Thread>();
        var next = -1;
        Drain();
        for (var i = 0; HelperAt(i) is { } helper; i++)
        {
            helper.Join();
        }

        failures.Values.FirstOrDefault()?.Throw();
        return results;

        Thread? HelperAt(int position)
        {
            lock (helpers)
            {
                return helpers.ElementAtOrDefault(position);
            }
        }

        void Drain()
        {
            for (var index = Interlocked.Increment(ref next); index < count; index = Interlocked.Increment(ref next))
            {
                try
                {
                    Cancellation.ThrowIfCancellationRequested();
                    RecruitIdleProcessor();
                    results[index] = compute(index);
                }
                catch (Exception failure)
                {
                    Interlocked.Exchange(ref next, count);
                    lock (failures)
                    {
                        failures.Add(index, ExceptionDispatchInfo.Capture(failure));
                    }
                }
            }
        }

        void RecruitIdleProcessor()
        {
            if (Volatile.Read(ref next) + 1 < count && idleProcessors?.Wait(0, CancellationToken.None) == true)
            {
                var helper = new Thread(() =>
                {
                    Drain();
                    idleProcessors.Release();
                })
                {
                    IsBackground = true,
                };
                lock (helpers)
                {
                    helper.Start();
                    helpers.Add(helper);
                }
            }
        }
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

    public void ForEach(int count, Action<int> action) => Map(count, index =>
        {
            action(index);
            return true;
        });
}
