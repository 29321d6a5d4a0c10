using MathNet.Numerics.Distributions;
using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Priors;
using static Quadrat.Statistics.Expressions.Expression;

namespace Quadrat.Statistics.Families;

/// <summary>The scale on which a formula gives the mean or a parameter.</summary>
public sealed class Link
{
    private Link(string name, Bounds range)
    {
        Name = name;
        Range = range;
    }

    public static Link Identity { get; } =
        new("identity", Bounds.None)
        {
            Of = value => value,
            Slope = _ => 1,
            ValueAt = linear => linear,
            ToMean = linear => linear,
            FromMean = mean => mean,
        };

    public static Link Log { get; } =
        new("log", Bounds.Positive)
        {
            Of = Math.Log,
            Slope = value => 1 / value,
            ValueAt = Math.Exp,
            ToMean = Exponential,
            FromMean = Logarithm,
        };

    public static Link Logit { get; } =
        new("logit", new Bounds(0, 1))
        {
            Of = value => Math.Log(value / (1 - value)),
            Slope = value => 1 / (value * (1 - value)),
            ValueAt = linear => 1 / (1 + Math.Exp(-linear)),
            ToMean = linear => Apply(Operator.InverseLogit, linear),
            FromMean = mean => Logarithm(mean / (1 - mean)),
        };

    public static Link Probit { get; } =
        new("probit", new Bounds(0, 1))
        {
            Of = value => Normal.InvCDF(0, 1, value),
            ToLogit = linear => Apply(Operator.LogNormalCdf, linear) - Apply(Operator.LogNormalCdf, -linear),
        };

    /// <summary>With the hazard h = exp η, the odds are exp h − 1, whose logarithm is h + ln(1 − exp −h).</summary>
    public static Link Cloglog { get; } =
        new("cloglog", new Bounds(0, 1))
        {
            Of = value => Math.Log(-Math.Log(1 - value)),
            ToLogit = linear => Exponential(linear) + Logarithm(-Apply(Operator.ExpM1, -Exponential(linear))),
        };

    public static Link Inverse { get; } =
        new("inverse", Bounds.Positive) { Of = value => 1 / value, ToMean = linear => 1 / linear };

    public static IReadOnlyList<Link> All { get; } = [Identity, Log, Logit, Probit, Cloglog, Inverse];

    public string Name { get; }

    /// <summary>A value on this scale.</summary>
    public required Func<double, double> Of { get; init; }

    /// <summary>The way back from <see cref="Of"/>, for the links that a family's parameter may have.</summary>
    public Func<double, double> ValueAt { get; private init; } = _ => throw new NotSupportedException();

    internal static IReadOnlyList<Link> OfProbabilities { get; } = [Logit, Probit, Cloglog, Log, Identity];

    internal static IReadOnlyList<Link> OfAmounts { get; } = [Identity, Log, Inverse, Logit];

    /// <summary>The values that the link covers.</summary>
    internal Bounds Range { get; }

    /// <summary>The derivative of <see cref="Of"/>, for the links that a family's parameter may have.</summary>
    internal Func<double, double> Slope { get; private init; } = _ => throw new NotSupportedException();

    private Func<Expression, Expression>? ToMean { get; init; }

    private Func<Expression, Expression>? FromMean { get; init; }

    /// <summary>The log odds without a detour through the probability, which would round to 0 or 1.</summary>
    private Func<Expression, Expression>? ToLogit { get; init; }

    public static Link Named(string name) => All.Single(link => link.Name == name);

    /// <summary>A value on this scale, rewritten for the link of a family that allows this one.</summary>
    internal Expression To(Link other, Expression linear)
    {
        if (other == this)
        {
            return linear;
        }

        // Only families on the logit scale allow the links that have a way straight to it.
        return ToLogit is not null ? ToLogit(linear) : other.FromMean!(ToMean!(linear));
    }

    private static Expression Logarithm(Expression value) => Apply(Operator.Log, value);

    private static Expression Exponential(Expression value) => Apply(Operator.Exp, value);
}
