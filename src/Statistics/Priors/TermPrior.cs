using MathNet.Numerics.Distributions;

namespace Quadrat.Statistics.Priors;

/// <summary>What is known of one term beforehand. A null distribution leaves the density to a default.</summary>
internal sealed record TermPrior(Prior? Distribution, Bounds Bounds, double? Start = null)
{
    private const int MostTries = 100;

    public static TermPrior Unset { get; } = new(null, Bounds.None);

    /// <summary>Whether it is of an intercept at the mean of the other columns, and not of the intercept as reported.</summary>
    public bool IsCentred { get; init; }

    public bool IsUniform => Distribution?.Name == Prior.Uniform;

    /// <summary>
    /// Whether it adds nothing to the density, not even the Jacobian of its bounds, so that only the data pull.
    /// </summary>
    private bool IsReleased { get; init; }

    /// <summary>The prior raised to the power zero. Bounds stay, unless they are all that a uniform prior consists of.</summary>
    public TermPrior Released() =>
        this with
        {
            Distribution = new Prior(Prior.Uniform, double.NegativeInfinity, double.PositiveInfinity),
            Bounds = IsUniform ? Bounds.None : Bounds,
            IsReleased = true,
        };

    /// <summary>The same bounds as <see cref="Released"/> leaves, with the term's default density.</summary>
    public TermPrior Defaulted() => this with { Distribution = null, Bounds = Released().Bounds };

    /// <summary>A draw within the bounds, or just inside them if they leave the distribution almost nothing.</summary>
    public double Sample(Random random)
    {
        var distribution = Distribution!.ToDistribution();
        distribution.RandomSource = random;
        return distribution.Samples().Take(MostTries).FirstOrDefault(Bounds.Contains, Bounds.Nearest(0));
    }

    /// <summary>The share of the prior that lies below a value. Bounds that leave it no measurable mass give one half.</summary>
    public double Cdf(double value)
    {
        if (!Bounds.Contains(value))
        {
            return value <= Bounds.Lower ? 0 : 1;
        }

        var distribution = Distribution!.ToDistribution();
        var lowest = Bounds.Lower > distribution.Minimum ? distribution.CumulativeDistribution(Bounds.Lower) : 0;
        var highest = Bounds.Upper < distribution.Maximum ? distribution.CumulativeDistribution(Bounds.Upper) : 1;
        return highest > lowest ? (distribution.CumulativeDistribution(value) - lowest) / (highest - lowest) : 0.5;
    }

    /// <summary>How far out a value lies on the side where the density falls, as a normal score of at most about 8.</summary>
    public double TailDistance(double value)
    {
        const double LeastTail = 1e-15;
        var slope = Distribution!.At(value).Slope;
        var tail =
            !Bounds.Contains(value) ? 0
            : slope > 0 ? Cdf(value)
            : slope < 0 ? 1 - Cdf(value)
            : 0.5;
        return -Normal.InvCDF(0, 1, Math.Clamp(tail, LeastTail, 0.5));
    }

    /// <summary>The value at a free coordinate, and the log prior density of that coordinate.</summary>
    public double Constrain(double free, out double value)
    {
        var bounded = Bounds.Constrain(free);
        value = bounded.Value;
        return IsReleased ? 0 : bounded.LogJacobian + (Distribution?.At(value).LogDensity ?? 0);
    }

    /// <summary>The derivative by the free coordinate, given that of the rest of the density by the value.</summary>
    public double PullBack(double free, double valueSlope)
    {
        var bounded = Bounds.Constrain(free);
        var jacobianSlope = IsReleased ? 0 : bounded.LogJacobianSlope;
        return (valueSlope + (Distribution?.At(bounded.Value).Slope ?? 0)) * bounded.Slope + jacobianSlope;
    }

    /// <summary>The prior in words, with those of its bounds that the distribution does not have anyway.</summary>
    /// <param name="fallback">The words for a default distribution.</param>
    public string Describe(string fallback = "")
    {
        var support = Distribution?.Support ?? Bounds.None;
        string?[] parts =
        [
            Distribution?.ToString() ?? fallback,
            Bounds.Lower > support.Lower ? $"above {Bounds.Lower}" : null,
            Bounds.Upper < support.Upper ? $"below {Bounds.Upper}" : null,
            IsCentred ? "at the mean of the other columns" : null,
        ];
        return string.Join(", ", parts.OfType<string>());
    }
}
