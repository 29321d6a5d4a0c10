using System.Runtime.ExceptionServices;

namespace Quadrat.Core.Stages;

/// <summary>A loop that the calling thread begins, and that any processor joins when it falls idle.</summary>
internal sealed class SharedLoop(int count, Action<int> body, SemaphoreSlim? idleProcessors, CancellationToken cancellation)
{
    private readonly Lock _lock = new();
    private readonly Queue<Thread> _helpers = [];
    private int _lastTaken = -1;
    private int _firstFailedIndex = int.MaxValue;
    private ExceptionDispatchInfo? _firstFailure;

    /// <summary>Returns when every thread has ended, and then throws the failure of the lowest index, if there was any.</summary>
    public void Run()
    {
        TakeIndexes();

        // A helper may recruit another, but only before it ends.
        while (NextHelper() is { } helper)
        {
            helper.Join();
        }

        _firstFailure?.Throw();
    }

    private void TakeIndexes()
    {
        for (var index = NextIndex(); index < count; index = NextIndex())
        {
            try
            {
                cancellation.ThrowIfCancellationRequested();
                RecruitIdleProcessor();
                body(index);
            }
            catch (Exception failure)
            {
                Stop(index, failure);
            }
        }
    }

    private int NextIndex() => Interlocked.Increment(ref _lastTaken);

    private void Stop(int index, Exception failure)
    {
        Interlocked.Exchange(ref _lastTaken, count);
        lock (_lock)
        {
            if (index < _firstFailedIndex)
            {
                _firstFailedIndex = index;
                _firstFailure = ExceptionDispatchInfo.Capture(failure);
            }
        }
    }

    private void RecruitIdleProcessor()
    {
        var isWorkLeft = Volatile.Read(ref _lastTaken) + 1 < count;
        if (!isWorkLeft || idleProcessors is null || !idleProcessors.Wait(0, CancellationToken.None))
        {
            return;
        }

        var helper = new Thread(Help) { IsBackground = true };
        lock (_lock)
        {
            helper.Start();
            _helpers.Enqueue(helper);
        }
    }

    private void Help()
    {
        TakeIndexes();
        idleProcessors!.Release();
    }

    private Thread? NextHelper()
    {
        lock (_lock)
        {
            return _helpers.TryDequeue(out var helper) ? helper : null;
        }
    }
}
