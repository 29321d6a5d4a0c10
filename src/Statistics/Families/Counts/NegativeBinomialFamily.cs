using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Quadrat.Statistics.Priors;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Statistics.Families;

/// <summary>Counts with variance μ + μ²/φ, where φ is the shape.</summary>
internal sealed class NegativeBinomialFamily : CountFamily
{
    /// <summary>Past this shape the family is the Poisson, and its tails would only lose digits.</summary>
    private const double PoissonShape = 1e8;

    private static readonly FamilyParameter Shape = new("shape", Link.Log, new Prior("inv_gamma", 0.4, 0.3), Start: 2)
    {
        Unit = 0.5,
    };

    public override string Name => "negative_binomial";

    public override Link Link => Link.Log;

    public override IReadOnlyList<FamilyParameter> Parameters { get; } = [Shape];

    public override double Mean(FamilyPoint point) => Math.Exp(point.Location);

    public override double LogZero(FamilyPoint point)
    {
        var phi = Phi(point);
        return -phi * SpecialFunctions.Log1p(Mean(point) / phi);
    }

    public override double LogDensity(FamilyPoint point, double response)
    {
        var phi = Phi(point);
        var logExcess = SpecialFunctions.Log1p(Mean(point) / phi);
        return RowFunctions.LogRising(phi, response)
            - LogFactorial(response)
            + response * point.Location
            - (response + phi) * logExcess;
    }

    public override double Cdf(FamilyPoint point, double response) =>
        response < 0 ? 0 : RowFunctions.BetaBelow(Phi(point), Math.Floor(response) + 1, Phi(point) / (Phi(point) + Mean(point)));

    public override double Survival(FamilyPoint point, double response) =>
        response < 0 ? 1 : RowFunctions.BetaBelow(Math.Floor(response) + 1, Phi(point), Share(point));

    public override double Sample(FamilyPoint point, RandomStream random)
    {
        var phi = Phi(point);
        return PoissonFamily.SampleCount(Gamma.Sample(random, phi, phi) * Mean(point), random);
    }

    public override LikelihoodKernel Likelihood<TZeros>(Observations observations, TZeros zeros) =>
        new NegativeBinomialLikelihood<TZeros>(observations, zeros, observations.Constants.Contains(Shape)).Evaluate;

    internal override bool HasSufficientStatistics(IReadOnlyList<FamilyParameter> constants) => constants.Contains(Shape);

    internal override double PartialMean(FamilyPoint point, double response) =>
        Mean(point) * (response < 1 ? 1 : RowFunctions.BetaBelow(Math.Floor(response), Phi(point) + 1, Share(point)));

    private static double Phi(FamilyPoint point) => Math.Min(Math.Exp(point.Parameter(0)), PoissonShape);

    /// <summary>μ / (μ + φ), the chance of each further count in the distribution's form as a run of trials.</summary>
    private double Share(FamilyPoint point) => Mean(point) / (Phi(point) + Mean(point));
}
