namespace Quadrat.Transform.VitalRates;

/// <summary>What the field sheets say of one individual at one census.</summary>
/// <param name="Site">The first row of its site, which stands for the site.</param>
/// <param name="Size">As measured; NaN if it was not.</param>
internal sealed record Sighting(int Row, int Census, int Site, bool IsAlive, double Size, string? Stage)
{
    /// <summary>Whether it comes from the row of the census before, through <c>survived</c> or a next size.</summary>
    public bool IsFromEarlierRow { get; init; }

    public double Offspring { get; init; } = double.NaN;

    public bool IsMeasured => !double.IsNaN(Size) || Stage is not null;
}
