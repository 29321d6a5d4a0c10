namespace Quadrat.Statistics.Priors;

/// <summary>What is known beforehand of one threshold of an ordinal model.</summary>
/// <param name="IsCentred">
/// Whether the prior is of its distance from the predictor's mean, and not of the threshold itself.
/// </param>
/// <param name="Start">A first guess of that distance.</param>
internal sealed record Threshold(string Name, Prior Prior, bool IsCentred, double Start);
