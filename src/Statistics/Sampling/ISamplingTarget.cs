using Quadrat.Statistics.Randomness;

namespace Quadrat.Statistics.Sampling;

/// <summary>One chain's access to a density. Spans of coordinates may be padded beyond the dimension.</summary>
public interface ILogDensity
{
    /// <summary>The log density up to a constant, with its gradient; NaN or −∞ outside the support.</summary>
    double Evaluate(ReadOnlySpan<double> position, Span<double> gradient);

    /// <summary>What a draw at this position records; valid until the next call.</summary>
    ReadOnlySpan<double> Values(ReadOnlySpan<double> position);

    /// <summary>
    /// A move between trajectories that leaves the density as it is, for crossings that they seldom make. It keeps the
    /// coordinates of <see cref="ISamplingTarget.HeldWhileClimbing"/>. False if the density has no such move.
    /// </summary>
    bool Jump(Span<double> position, RandomStream random) => false;
}

/// <summary>A distribution over unbounded coordinates.</summary>
public interface ISamplingTarget
{
    int Dimension { get; }

    /// <summary>The coordinates whose correlations the metric should learn. The others are only scaled.</summary>
    IReadOnlyList<int> CoupledCoordinates { get; }

    /// <summary>
    /// How long a trajectory should last at least, in standard deviations of the metric. NUTS turns with the bulk of the
    /// coordinates, and would only diffuse along a direction that is known to be far longer.
    /// </summary>
    double ShortestTrajectory => 0;

    /// <summary>The coordinates along which the highest point is no guide to the bulk, such as the scale of a group.</summary>
    IReadOnlyList<int> HeldWhileClimbing => [];

    ILogDensity NewDensity();

    /// <summary>
    /// The same distribution in coordinates chosen from warm-up draws, which are rewritten in those coordinates.
    /// </summary>
    ISamplingTarget Retuned(IReadOnlyList<double[]> positions) => this;
}
