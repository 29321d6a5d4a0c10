using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using Quadrat.Statistics.Priors;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Families;

/// <summary>
/// Lifetimes with mean μ, whose hazard rises with age if the shape k is above 1. The log of the cumulative hazard is
/// w = k (ln y − ln μ + ln Γ(1 + 1/k)).
/// </summary>
internal sealed class WeibullFamily : PositiveFamily
{
    public override string Name => "weibull";

    public override IReadOnlyList<FamilyParameter> Parameters { get; } =
    [new("shape", Link.Log, new Prior("lognormal", 0, 2), Start: 1) { Unit = 0.5 }];

    public override double Cdf(FamilyPoint point, double response) => LatentDistribution.Gumbel.Cdf(LogHazard(point, response));

    public override double Survival(FamilyPoint point, double response) =>
        LatentDistribution.Gumbel.Survival(LogHazard(point, response));

    public override double Sample(FamilyPoint point, RandomStream random) =>
        Math.Exp(LogScale(point)) * Math.Pow(-Math.Log(random.NextDouble()), 1 / Shape(point));

    internal override double PartialMean(FamilyPoint point, double response) =>
        Mean(point) * RowFunctions.GammaAbove(1 + 1 / Shape(point), Math.Exp(LogHazard(point, response)));

    internal override bool HasSufficientStatistics(IReadOnlyList<FamilyParameter> constants) => false;

    internal override LikelihoodKernel Likelihood(Observations observations)
    {
        var counts = observations.Counts();
        var logs = observations.Shared(row => Math.Log(observations.Response[row]));
        return predictors => Evaluate(counts, logs, predictors);
    }

    [MethodImpl(Lanes.Hot)]
    internal override void LogTails(Tails tails)
    {
        var logMean = Lanes.Of(tails.Predictors[0]);
        var logShape = Lanes.Of(tails.Predictors[1]);
        var shape = new ShapeTerms(logShape[0]);
        for (var i = 0; i < logMean.Length; i++)
        {
            if (logShape[i] != shape.Log)
            {
                shape = new ShapeTerms(logShape[i]);
            }

            var w = shape.Value * (Lanes.Of(tails.LogBounds)[i] - logMean[i] + shape.LogGamma);
            Lanes.Of(tails.Logs)[i] = LatentDistribution.Gumbel.LogTail(w, Lanes.Of(tails.Sides)[i], out var byW);
            logMean[i] = -byW * shape.Value;
            logShape[i] = byW * (w - shape.Digamma);
        }
    }

    protected override double LogDensityInRange(FamilyPoint point, double response)
    {
        var w = LogHazard(point, response);
        return point.Parameter(0) + w - Math.Exp(w) - Math.Log(response);
    }

    private static double Shape(FamilyPoint point) => Math.Exp(point.Parameter(0));

    private static double LogScale(FamilyPoint point) => point.Location - SpecialFunctions.GammaLn(1 + 1 / Shape(point));

    private static double LogHazard(FamilyPoint point, double response) => Shape(point) * (LogOf(response) - LogScale(point));

    // ln k + w − exp w
    [MethodImpl(Lanes.Hot)]
    private static double Evaluate(double[] counts, double[] logs, double[][] predictors)
    {
        var logMean = Lanes.Of(predictors[0]);
        var logShape = Lanes.Of(predictors[1]);
        var shape = new ShapeTerms(logShape[0]);
        var total = Lanes.All(0);
        for (var i = 0; i < logMean.Length; i++)
        {
            if (logShape[i] != shape.Log)
            {
                shape = new ShapeTerms(logShape[i]);
            }

            // Where no row counts, w is set to 0 so that its exponential cannot overflow.
            var count = Lanes.Of(counts)[i];
            var w = Lanes.IfNegative(-count, shape.Value * (Lanes.Of(logs)[i] - logMean[i] + shape.LogGamma), Lanes.All(0));
            var hazard = LaneMath.Exp(w);
            var byW = count * (Lanes.All(1) - hazard);
            total += count * (shape.Log + w - hazard);
            logMean[i] = -byW * shape.Value;
            logShape[i] = count + byW * (w - shape.Digamma);
        }

        return Vector512.Sum(total);
    }

    /// <summary>The shape, with ln Γ and digamma at 1 + 1/k, which are worked out again only where it changes.</summary>
    private readonly struct ShapeTerms
    {
        public readonly Vector512<double> Log;
        public readonly Vector512<double> Value;
        public readonly Vector512<double> LogGamma;
        public readonly Vector512<double> Digamma;

        public ShapeTerms(Vector512<double> logShape)
        {
            Log = logShape;
            Value = LaneMath.Exp(logShape);
            LogGamma = LaneFunctions.LogGamma(Lanes.All(1) + Lanes.All(1) / Value, out Digamma);
        }
    }
}
