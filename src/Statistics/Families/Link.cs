using Quadrat.Statistics.Expressions;

namespace Quadrat.Statistics.Families;

/// <summary>The scale on which a formula gives the mean.</summary>
public sealed class Link(string name, Func<Expression, Expression> fromMean, Func<Expression, Expression> toMean)
{
    public static Link Identity { get; } = new("identity", mean => mean, linear => linear);

    public static Link Log { get; } = new("log", Logarithm, linear => Expression.Apply(Operator.Exp, linear));

    public static Link Logit { get; } =
        new("logit", mean => Logarithm(mean / (1 - mean)), linear => Expression.Apply(Operator.InverseLogit, linear));

    public static IReadOnlyList<Link> All { get; } = [Identity, Log, Logit];

    public string Name => name;

    public static Link Named(string name) => All.Single(link => link.Name == name);

    public Expression FromMean(Expression mean) => fromMean(mean);

    /// <summary>A value on this scale, rewritten for another.</summary>
    public Expression To(Link other, Expression linear) => other == this ? linear : other.FromMean(toMean(linear));

    private static Expression Logarithm(Expression value) => Expression.Apply(Operator.Log, value);
}
