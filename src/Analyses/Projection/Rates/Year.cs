namespace Quadrat.Analyses.Projection.Rates;

/// <summary>Whose year effects apply. In a synchronous year every partner state has their average over the states.</summary>
internal readonly record struct Year(string? Name, bool IsSynchronous = false)
{
    /// <summary>Every group effect at zero.</summary>
    public static Year Typical => default;
}
