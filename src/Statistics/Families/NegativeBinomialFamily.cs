using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Statistics.Families;

/// <summary>Counts with variance μ + μ²/φ, perhaps without their zeros.</summary>
public sealed class NegativeBinomialFamily(bool isTruncated, double phi = double.NaN) : Family
{
    /// <summary>Past this shape, differences of ln Γ lose more digits than the Poisson limit does.</summary>
    private const double PoissonShape = 1e8;

    public override string Name => isTruncated ? "truncated_negative_binomial" : "negative_binomial";

    public override Link Link => Link.Log;

    public override ShapeParameter ShapeParameter => new("shape", "inv_gamma(0.4, 0.3)", Lower: 0, Start: 2);

    public override double Shape => phi;

    public override Family WithShape(double shape) => new NegativeBinomialFamily(isTruncated, Math.Min(shape, PoissonShape));

    public override string? Requirement(double response, double trials) =>
        IsCount(response) && (response > 0 || !isTruncated) ? null : $"a whole number, {(isTruncated ? 1 : 0)} or more";

    public override double Mean(FamilyPoint point) => Math.Exp(point.Location) / Kept(point);

    public override double LogDensity(FamilyPoint point, double response) =>
        SpecialFunctions.GammaLn(response + phi)
        - SpecialFunctions.GammaLn(phi)
        - LogFactorial(response)
        + response * (point.Location - Math.Log(phi))
        - (response + phi) * LogExcess(point)
        - Math.Log(Kept(point));

    public override double Cdf(FamilyPoint point, double response) =>
        response < (isTruncated ? 1 : 0)
            ? 0
            : 1 - SpecialFunctions.BetaRegularized(Math.Floor(response) + 1, phi, Share(point)) / Kept(point);

    public override double Sample(FamilyPoint point, RandomStream random)
    {
        if (Kept(point) < 0.5)
        {
            return SampleByInversion(point, random.NextDouble());
        }

        var count = PoissonFamily.SampleCount(Gamma.Sample(random, phi, phi) * Math.Exp(point.Location), random);
        return isTruncated && count == 0 ? Sample(point, random) : count;
    }

    public override LikelihoodKernel Likelihood(Observations observations) =>
        new NegativeBinomialLikelihood(observations, isTruncated).Evaluate;

    /// <summary>ln(1 + μ/φ), so that P(0) = exp(−φ times this).</summary>
    private double LogExcess(FamilyPoint point) => SpecialFunctions.Log1p(Math.Exp(point.Location) / phi);

    private double Share(FamilyPoint point) => SpecialFunctions.Logistic(point.Location - Math.Log(phi));

    /// <summary>The probability that truncation leaves.</summary>
    private double Kept(FamilyPoint point) => isTruncated ? -SpecialFunctions.Expm1(-phi * LogExcess(point)) : 1;

    /// <summary>Where most counts would be zeros, drawing until one is not could take for ever.</summary>
    private double SampleByInversion(FamilyPoint point, double uniform)
    {
        const double Negligible = 1e-12;
        var (count, probability, share) = (1, Math.Exp(LogDensity(point, 1)), Share(point));
        for (; uniform > probability && probability > Negligible; count++)
        {
            uniform -= probability;
            probability *= share * (count + phi) / (count + 1);
        }

        return count;
    }
}
