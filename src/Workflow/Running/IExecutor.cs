using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow.Running;

/// <summary>Somewhere that jobs run.</summary>
public interface IExecutor
{
    /// <summary>Runs a job and leaves its tables in the store.</summary>
    /// <param name="onProgress">Called with 0 when the work starts, then with the fraction done.</param>
    Task<Execution> RunAsync(JobInputs inputs, CacheKey key, Action<double> onProgress, CancellationToken cancellation);
}

/// <summary>What a job made, and how long it took.</summary>
public sealed record Execution(Entry Entry, double Seconds);
