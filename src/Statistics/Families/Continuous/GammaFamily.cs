using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Families;

/// <summary>Amounts with mean μ and variance μ²/shape.</summary>
internal sealed class GammaFamily : PositiveFamily
{
    public override string Name => "gamma";

    public override IReadOnlyList<FamilyParameter> Parameters { get; } = [FamilyParameter.Positive("shape")];

    public override double Cdf(FamilyPoint point, double response) =>
        RowFunctions.GammaBelow(Shape(point), response * Rate(point));

    public override double Survival(FamilyPoint point, double response) =>
        RowFunctions.GammaAbove(Shape(point), response * Rate(point));

    /// <summary>A draw of a small shape can underflow, and must not pass for a zero.</summary>
    public override double Sample(FamilyPoint point, RandomStream random) =>
        Math.Max(Gamma.Sample(random, Shape(point), 1) / Rate(point), double.Epsilon);

    internal override double PartialMean(FamilyPoint point, double response) =>
        Mean(point) * RowFunctions.GammaAbove(Shape(point) + 1, response * Rate(point));

    internal override LikelihoodKernel Likelihood(Observations observations)
    {
        var counts = observations.Counts();
        var sums = observations.Sums();
        var logSums = observations.Totals(row => Math.Log(observations.Response[row]));
        return predictors => Evaluate(counts, sums, logSums, predictors);
    }

    internal override void LogTails(Tails tails) => GammaTails.Fill(tails);

    protected override double LogDensityInRange(FamilyPoint point, double response)
    {
        var scaled = response * Rate(point);
        return Shape(point) * Math.Log(scaled) - scaled - SpecialFunctions.GammaLn(Shape(point)) - Math.Log(response);
    }

    private static double Shape(FamilyPoint point) => Math.Exp(point.Parameter(0));

    private static double Rate(FamilyPoint point) => Math.Exp(point.Parameter(0) - point.Location);

    // α (n (ln α − η) + Σ ln y − exp(−η) Σy) − n ln Γ(α)
    [MethodImpl(Lanes.Hot)]
    private static double Evaluate(double[] counts, double[] sums, double[] logSums, double[][] predictors)
    {
        var logMean = Lanes.Of(predictors[0]);
        var logShape = Lanes.Of(predictors[1]);
        var shape = new GammaTerms(logShape[0]);
        var total = Lanes.All(0);
        for (var i = 0; i < logMean.Length; i++)
        {
            if (logShape[i] != shape.Log)
            {
                shape = new GammaTerms(logShape[i]);
            }

            var count = Lanes.Of(counts)[i];
            var relativeSum = LaneMath.Exp(-logMean[i]) * Lanes.Of(sums)[i];
            var exponent = shape.Value * (count * (shape.Log - logMean[i]) + Lanes.Of(logSums)[i] - relativeSum);
            total += exponent - count * shape.LogGamma;
            logMean[i] = shape.Value * (relativeSum - count);
            logShape[i] = exponent + count * shape.Value * (Lanes.All(1) - shape.Digamma);
        }

        return Vector512.Sum(total);
    }
}
