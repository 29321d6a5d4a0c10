namespace Quadrat.Statistics.Families;

/// <summary>A continuous distribution of amounts above zero, by default set by the logarithm of its mean.</summary>
internal abstract class PositiveFamily : Family
{
    public override Link Link => Link.Log;

    public override bool IsDiscrete => false;

    public override string? Requirement(double response, double trials) =>
        response > 0 ? null
        : response == 0 ? "above 0 (hurdle_gamma and hurdle_lognormal allow zeros)"
        : "above 0";

    public override double Mean(FamilyPoint point) => Math.Exp(point.Location);

    public sealed override double LogDensity(FamilyPoint point, double response) =>
        Requirement(response, 1) is null ? LogDensityInRange(point, response) : double.NegativeInfinity;

    protected abstract double LogDensityInRange(FamilyPoint point, double response);

    /// <summary>−∞ at and below zero, where the lower tail is empty.</summary>
    protected static double LogOf(double response) => Math.Log(Math.Max(response, 0));
}
