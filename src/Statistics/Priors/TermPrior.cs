namespace Quadrat.Statistics.Priors;

/// <summary>What is known of one term beforehand. A null distribution leaves the density to a default.</summary>
public sealed record TermPrior(Prior? Distribution, Bounds Bounds, double? Start = null)
{
    public static TermPrior Unset { get; } = new(null, Bounds.None);

    /// <summary>Whether it is of an intercept at the mean of the other columns, and not of the intercept as reported.</summary>
    public bool IsCentred { get; init; }

    /// <summary>The value at a free coordinate, and the log prior density of that coordinate.</summary>
    public double Constrain(double free, out double value)
    {
        var bounded = Bounds.Constrain(free);
        value = bounded.Value;
        return bounded.LogJacobian + (Distribution?.At(value).LogDensity ?? 0);
    }

    /// <summary>The derivative by the free coordinate, given that of the rest of the density by the value.</summary>
    public double PullBack(double free, double valueSlope)
    {
        var bounded = Bounds.Constrain(free);
        return (valueSlope + (Distribution?.At(bounded.Value).Slope ?? 0)) * bounded.Slope + bounded.LogJacobianSlope;
    }

    public string Describe(string fallback = "") =>
        string.Join(
            ", ",
            new[]
            {
                Distribution?.ToString() ?? fallback,
                Bounds.Lower > (Distribution?.Support ?? Bounds.None).Lower ? $"above {Bounds.Lower}" : null,
                Bounds.Upper < (Distribution?.Support ?? Bounds.None).Upper ? $"below {Bounds.Upper}" : null,
                IsCentred ? "at the mean of the other columns" : null,
            }.OfType<string>()
        );
}
