using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;

namespace Quadrat.Analyses.Projection.LifeCycles;

/// <summary>Where a part of a life cycle stands in the pipeline file, so that a mistake in it is named by its line.</summary>
internal sealed record Place(Settings Section, string Key)
{
    public void Reject(string message) => Section.Reject(Key, message);

    public PipelineException Mistake(string message) => Section.Mistake(Key, message);

    /// <summary>The message after the file, line and key, for a finding.</summary>
    public string Describe(string message) => Mistake(message).Message;
}
