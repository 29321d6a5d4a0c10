using Quadrat.Core.Problems;
using Quadrat.Workflow.Running;
using Quadrat.Workflow.Storage;

namespace Quadrat.Cli.Reporting;

/// <summary>Gathers the findings of a run's stages.</summary>
internal static class RunFindings
{
    /// <summary>The findings of stages that gave an output, and of those that stopped on bad data without one.</summary>
    public static IReadOnlyList<Finding> Of(Store store, IEnumerable<JobOutcome> outcomes) =>
        [
            .. outcomes.SelectMany(outcome =>
                outcome.Entry is { } entry ? store.Findings(entry) : (outcome.Failure as BadDataException)?.Findings ?? []
            ),
        ];
}
