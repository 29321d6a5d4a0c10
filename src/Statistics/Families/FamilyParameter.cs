using Quadrat.Statistics.Priors;

namespace Quadrat.Statistics.Families;

/// <summary>A family's parameter besides its mean. It is one constant unless a formula names it.</summary>
/// <param name="Link">The scale of its formula, on which the family reads it.</param>
/// <param name="DefaultPrior">The prior of the constant.</param>
/// <param name="Start">A typical value, at which the sampler starts and a formula's intercept is centred.</param>
public sealed record FamilyParameter(string Name, Link Link, Prior DefaultPrior, double Start)
{
    /// <summary>What the names of its formula's terms start with.</summary>
    public string Prefix { get; init; } = $"{Link.Name}_{Name}";

    /// <summary>The values that the constant can take.</summary>
    public Bounds Bounds { get; init; } = Link.Range;

    /// <summary>
    /// The unit of the default priors of its formula. It is below 1 where the likelihood levels off at large or small values,
    /// so that the prior keeps the sampler off that plain.
    /// </summary>
    public double Unit { get; init; } = 1;

    /// <summary>The prior of its formula's intercept, at the mean of the other columns; null for the usual vague one.</summary>
    public Prior? InterceptPrior { get; init; }

    /// <summary>
    /// Whether it has the response's units, so that its start and prior are multiples of the response's spread.
    /// </summary>
    public bool IsScale { get; init; }

    /// <summary>
    /// Whether it is one of a rising series of thresholds, which stand in for the intercept and take no formula.
    /// </summary>
    public bool IsThreshold { get; init; }

    internal static FamilyParameter Sigma { get; } =
        new("sigma", Link.Log, new Prior("student_t", 3, 0, 2.5), Start: 1) { Prefix = "log_sd", IsScale = true };

    /// <summary>A shape or precision, of which little is known but that it is positive.</summary>
    internal static FamilyParameter Positive(string name) => new(name, Link.Log, new Prior("lognormal", 2, 3), Start: 3);

    internal static FamilyParameter Probability(string name) => new(name, Link.Logit, new Prior("beta", 1, 1), Start: 0.3);
}
