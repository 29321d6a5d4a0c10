using Quadrat.Statistics.Priors;

namespace Quadrat.Statistics.Models;

/// <summary>
/// Some of a model's parameters with their prior, and the map to their values from the free coordinates that the sampler moves.
/// <c>free</c> is the block's own coordinates; <c>values</c> is the whole model's, in <see cref="ValueLayout"/>'s order.
/// </summary>
internal interface IParameterBlock
{
    int Dimension { get; }

    /// <summary>How many of the last coordinates are group effects, which may be too many for the metric to correlate.</summary>
    int EffectCount => 0;

    /// <summary>The block's prior for each of its terms, in words.</summary>
    IEnumerable<(string Term, string Prior)> Priors { get; }

    /// <summary>The values whose starts have to be searched for.</summary>
    IReadOnlyList<(int Index, Bounds Bounds)> Searchable => [];

    void Start(Span<double> values);

    /// <summary>Writes the block's values, and returns the log prior density of its coordinates.</summary>
    double Constrain(ReadOnlySpan<double> free, Span<double> values);

    /// <summary>After constraining, turns the likelihood's gradient, which it may alter, into the posterior's.</summary>
    void PullBack(ReadOnlySpan<double> free, ReadOnlySpan<double> values, Span<double> valueGradient, Span<double> freeGradient);

    void Unconstrain(ReadOnlySpan<double> values, Span<double> free);

    /// <summary>The same posterior in coordinates that suit what warm-up has seen of the likelihood.</summary>
    IParameterBlock Retuned(LikelihoodCurvature curvature) => this;

    /// <summary>A copy for one chain, where the block keeps working memory.</summary>
    IParameterBlock ForChain() => this;
}
