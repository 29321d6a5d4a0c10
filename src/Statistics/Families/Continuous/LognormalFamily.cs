using MathNet.Numerics;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Statistics.Families;

/// <summary>Amounts whose logarithm is normal. The formula and sigma describe that logarithm.</summary>
internal sealed class LognormalFamily : PositiveFamily
{
    public override string Name => "lognormal";

    public override Link Link => Link.Identity;

    public override IReadOnlyList<FamilyParameter> Parameters { get; } = [FamilyParameter.Sigma];

    /// <summary>A log link would take the logarithm twice, which nobody who writes it means.</summary>
    internal override IReadOnlyList<Link> Links => [Link.Identity];

    public override double Mean(FamilyPoint point) => Math.Exp(point.Location + 0.5 * Sigma(point) * Sigma(point));

    public override double Cdf(FamilyPoint point, double response) => RowFunctions.NormalCdf(Standardise(point, response));

    public override double Survival(FamilyPoint point, double response) => RowFunctions.NormalCdf(-Standardise(point, response));

    public override double Sample(FamilyPoint point, RandomStream random) =>
        Math.Exp(point.Location + Sigma(point) * random.NextNormal());

    internal override double AsModelled(double response) => Math.Log(response);

    internal override double PartialMean(FamilyPoint point, double response) =>
        Mean(point) * RowFunctions.NormalCdf(Sigma(point) - Standardise(point, response));

    internal override LikelihoodKernel Likelihood(Observations observations) =>
        new GaussianFamily().Likelihood(observations with { Response = Array.ConvertAll(observations.Response, Math.Log) });

    internal override void LogTails(Tails tails) => GaussianFamily.LogTails(tails, tails.LogBounds);

    protected override double LogDensityInRange(FamilyPoint point, double response)
    {
        var z = Standardise(point, response);
        return -0.5 * z * z - Constants.LogSqrt2Pi - point.Parameter(0) - Math.Log(response);
    }

    private static double Sigma(FamilyPoint point) => Math.Exp(point.Parameter(0));

    private static double Standardise(FamilyPoint point, double response) => (LogOf(response) - point.Location) / Sigma(point);
}
