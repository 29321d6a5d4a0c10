namespace Quadrat.Analyses.Projection.LifeCycles;

/// <summary>A kind of individual, such as a plant, a dormant tuber or a seed.</summary>
/// <param name="Sizes">Null for a state whose individuals have no size.</param>
/// <param name="Ages">The number of ages, of which the last is open-ended; null for a state that does not keep ages.</param>
/// <param name="IsCounted">Whether the forecast and life expectancy count its individuals.</param>
internal sealed record State(string Name, Place Place, SizeSettings? Sizes = null, int? Ages = null, bool IsCounted = true);

/// <summary>The mesh of a state. Without limits or a table of observed sizes, it spans the data of the fits.</summary>
internal sealed record SizeSettings(int Bins, Place RangePlace, IReadOnlyList<double> Limits, string? Table);
