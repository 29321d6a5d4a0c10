using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Projection.LifeCycles;

/// <summary>A quantity that a life cycle computes its transitions from.</summary>
internal abstract record Rate(Place Place)
{
    /// <summary>The other rates, and the sizes, ages, numbers and columns, that it is computed from.</summary>
    public virtual IEnumerable<string> Names => [];
}

/// <summary>A number, or arithmetic on other names.</summary>
internal sealed record ExpressionRate(Expression Value, Place Place) : Rate(Place)
{
    public override IEnumerable<string> Names => Value.Names();
}

/// <summary>The one number that a table holds.</summary>
internal sealed record TableRate(string Reference, Place Place) : Rate(Place);

/// <summary>The sum of a weight over the individuals now in a state, such as their cover.</summary>
internal sealed record TotalRate(string State, Expression Weight, Place Place) : Rate(Place)
{
    public override IEnumerable<string> Names => Weight.Names();
}

/// <summary>The value of a fit's predictor. Only the fit can say whether its text is a level or an expression.</summary>
/// <param name="Value">Null where the text can only be a level.</param>
internal sealed record CovariateValue(string Text, Expression? Value, Place Place)
{
    /// <summary>
    /// The names that it uses, leaving out text that may well be a level, such as <c>clay</c> or <c>north-east</c>.
    /// </summary>
    public IEnumerable<string> SureNames => Text.AsSpan().ContainsAny("(*^") ? Value?.Names() ?? [] : [];
}
