namespace Quadrat.Statistics.Families;

/// <summary>One row's response as it was recorded.</summary>
/// <param name="Weight">How many times the row counts.</param>
/// <param name="Censored">Where the response is known to lie, if it was not seen exactly.</param>
public readonly record struct Observation(double Value, double Weight = 1, ResponseRange? Censored = null)
{
    public bool IsCensored => Censored is not null;
}
