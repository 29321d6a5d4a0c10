using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Families;

/// <summary>Proportions with mean μ and variance μ (1 − μ) / (1 + φ), so that the shapes are a = μφ and b = (1 − μ) φ.</summary>
internal sealed class BetaFamily : PositiveFamily
{
    public override string Name => "beta";

    public override Link Link => Link.Logit;

    public override IReadOnlyList<FamilyParameter> Parameters { get; } = [FamilyParameter.Positive("phi")];

    public static (double A, double B) Shapes(FamilyPoint point)
    {
        var phi = Math.Exp(point.Parameter(0));
        return (phi * SpecialFunctions.Logistic(point.Location), phi * SpecialFunctions.Logistic(-point.Location));
    }

    /// <summary>A draw of small shapes can round to an end, which the family cannot give.</summary>
    public static double SampleProportion(FamilyPoint point, RandomStream random)
    {
        var (a, b) = Shapes(point);
        return Math.Clamp(Beta.Sample(random, a, b), double.Epsilon, Math.BitDecrement(1));
    }

    public override string? Requirement(double response, double trials) =>
        response is > 0 and < 1 ? null
        : response == 0 ? "above 0 and below 1 (zero_inflated_beta allows zeros)"
        : response == 1 ? "below 1"
        : "a proportion between 0 and 1, not a percentage or a count";

    public override double Mean(FamilyPoint point) => SpecialFunctions.Logistic(point.Location);

    public override double Cdf(FamilyPoint point, double response)
    {
        var (a, b) = Shapes(point);
        return RowFunctions.BetaBelow(a, b, response);
    }

    public override double Survival(FamilyPoint point, double response)
    {
        var (a, b) = Shapes(point);
        return RowFunctions.BetaBelow(b, a, 1 - response);
    }

    public override double Sample(FamilyPoint point, RandomStream random) => SampleProportion(point, random);

    internal override double PartialMean(FamilyPoint point, double response)
    {
        var (a, b) = Shapes(point);
        return Mean(point) * RowFunctions.BetaBelow(b, a + 1, 1 - response);
    }

    internal override LikelihoodKernel Likelihood(Observations observations)
    {
        var counts = observations.Counts();
        var logs = observations.Totals(row => Math.Log(observations.Response[row]));
        var logComplements = observations.Totals(row => Math.Log(1 - observations.Response[row]));
        return predictors => Evaluate(counts, logs, logComplements, predictors);
    }

    protected override double LogDensityInRange(FamilyPoint point, double response)
    {
        var (a, b) = Shapes(point);
        return (a - 1) * Math.Log(response) + (b - 1) * Math.Log(1 - response) - SpecialFunctions.BetaLn(a, b);
    }

    // a Σ ln y + b Σ ln(1 − y) + n (ln Γ(φ) − ln Γ(a) − ln Γ(b))
    [MethodImpl(Lanes.Hot)]
    private static double Evaluate(double[] counts, double[] logs, double[] logComplements, double[][] predictors)
    {
        var logit = Lanes.Of(predictors[0]);
        var logPhi = Lanes.Of(predictors[1]);
        var phi = new GammaTerms(logPhi[0]);
        var total = Lanes.All(0);
        for (var i = 0; i < logit.Length; i++)
        {
            if (logPhi[i] != phi.Log)
            {
                phi = new GammaTerms(logPhi[i]);
            }

            var odds = LaneMath.Exp(logit[i]);
            var complement = Lanes.All(1) / (Lanes.All(1) + odds);
            var b = phi.Value * complement;
            var a = b * odds;
            var count = Lanes.Of(counts)[i];
            var logBeta =
                LaneFunctions.LogGamma(a, out var digammaA) + LaneFunctions.LogGamma(b, out var digammaB) - phi.LogGamma;
            var byA = Lanes.Of(logs)[i] + count * (phi.Digamma - digammaA);
            var byB = Lanes.Of(logComplements)[i] + count * (phi.Digamma - digammaB);
            total += a * Lanes.Of(logs)[i] + b * Lanes.Of(logComplements)[i] - count * logBeta;
            logit[i] = a * complement * (byA - byB);
            logPhi[i] = a * byA + b * byB;
        }

        return Vector512.Sum(total);
    }
}
