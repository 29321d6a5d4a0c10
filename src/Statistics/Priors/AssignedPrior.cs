namespace Quadrat.Statistics.Priors;

/// <summary>The prior that a term was given, and where it came from.</summary>
/// <param name="Key">Its key in the <c>priors</c> section; null for a default.</param>
internal sealed record AssignedPrior(string Term, string? Key, TermPrior Prior)
{
    /// <summary>
    /// The prior is of the weighted sum of these terms plus <see cref="Shift"/>, which is mostly the term itself.
    /// </summary>
    public IReadOnlyList<(string Term, double Weight)> Parts { get; init; } = [(Term, 1)];

    public double Shift { get; init; }

    public bool IsInNonLinearMean { get; init; }
}
