using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Core.Problems;

namespace Quadrat.Analyses.Projection.Configuration;

/// <summary>Reports the mistakes that the checks of a life cycle find: all together, each by its line.</summary>
internal static class LifeCycleMistakes
{
    /// <summary>While a stage is planned.</summary>
    public static void Reject(IEnumerable<(Place Place, string Message)> mistakes)
    {
        foreach (var (place, message) in mistakes)
        {
            place.Reject(message);
        }
    }

    /// <summary>Once its data are read.</summary>
    public static void ThrowIfAny(IEnumerable<(Place Place, string Message)> mistakes)
    {
        var lines = mistakes.Select(mistake => mistake.Place.Describe(mistake.Message)).ToList();
        if (lines.Count > 0)
        {
            throw new PipelineException(string.Join('\n', lines));
        }
    }
}
