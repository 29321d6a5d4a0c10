using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Core.Problems;

namespace Quadrat.Analyses.Projection.Findings;

/// <summary>A reason to think that a fit or a mesh is not on the scale of the rest.</summary>
internal sealed record ScaleDoubt(Severity Severity, Place Place, string Message);
