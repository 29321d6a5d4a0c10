using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Quadrat.Statistics.Priors;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Families;

/// <summary>Student's t, whose tails are the heavier the smaller nu is.</summary>
internal sealed class StudentFamily : LocationScaleFamily
{
    public override string Name => "student";

    public override IReadOnlyList<FamilyParameter> Parameters { get; } =
    [FamilyParameter.Sigma, new("nu", Link.Log, new Prior("gamma", 2, 0.1), Start: 8) { Bounds = new Bounds(1), Unit = 0.25 }];

    public override double StandardLogDensity(FamilyPoint point, double z)
    {
        var nu = Nu(point);
        return Math.Log(Peak(nu)) - 0.5 * (nu + 1) * Math.Log(1 + z * z / nu);
    }

    public override double StandardCdf(FamilyPoint point, double z)
    {
        var nu = Nu(point);
        var tail = 0.5 * RowFunctions.BetaBelow(nu / 2, 0.5, nu / (nu + z * z));
        return z > 0 ? 1 - tail : tail;
    }

    internal override bool HasSufficientStatistics(IReadOnlyList<FamilyParameter> constants) => false;

    internal override LikelihoodKernel Likelihood(Observations observations)
    {
        var counts = observations.Counts();
        var responses = observations.Means();
        return predictors => Evaluate(counts, responses, predictors);
    }

    [MethodImpl(Lanes.Hot)]
    protected override Vector512<double> StandardLogDensity(double[][] predictors, int vector, Vector512<double> z)
    {
        var nu = new NuTerms(Lanes.Of(predictors[2])[vector]);
        var logSpread = LaneMath.Log(Lanes.All(1) + z * z * nu.Inverse);
        return nu.LogPeak - Lanes.All(Constants.LogSqrt2Pi) - (nu.Half + Lanes.All(0.5)) * logSpread;
    }

    protected override double StandardSample(FamilyPoint point, RandomStream random) => StudentT.Sample(random, 0, 1, Nu(point));

    protected override double StandardPartialMean(FamilyPoint point, double z) =>
        (Nu(point) + z * z) / (Nu(point) - 1) * Math.Exp(StandardLogDensity(point, z));

    private static double Nu(FamilyPoint point) => Math.Exp(point.Parameter(1));

    /// <summary>
    /// The density at 0, which is Γ(x + ½) / (Γ(x) √(2πx)) with x = ν/2. A projection asks for it millions of times, so x is
    /// raised until a short series serves, which is several times faster than two values of ln Γ.
    /// </summary>
    private static double Peak(double nu)
    {
        var x = nu / 2;
        var numerator = 1.0;
        var denominator = 1.0;
        for (; x < 10; x++)
        {
            numerator *= x;
            denominator *= x + 0.5;
        }

        var inverse = 1 / x;
        var square = inverse * inverse;
        var series = inverse * (-1.0 / 8 + square * (1.0 / 192 - square * (1.0 / 640 - square * (17.0 / 14336))));
        return numerator / denominator * Math.Sqrt(2 * x / nu) * Math.Exp(series) / Constants.Sqrt2Pi;
    }

    // ln(Γ(ν/2 + ½) / (Γ(ν/2) √(ν/2))) − ln σ − (ν + 1)/2 · ln(1 + z²/ν)
    [MethodImpl(Lanes.Hot)]
    private static double Evaluate(double[] counts, double[] responses, double[][] predictors)
    {
        var location = Lanes.Of(predictors[0]);
        var logSigma = Lanes.Of(predictors[1]);
        var logNu = Lanes.Of(predictors[2]);
        var nu = new NuTerms(logNu[0]);
        var total = Lanes.All(0);
        for (var i = 0; i < location.Length; i++)
        {
            if (logNu[i] != nu.Log)
            {
                nu = new NuTerms(logNu[i]);
            }

            var inverseSigma = LaneMath.Exp(-logSigma[i]);
            var z = (Lanes.Of(responses)[i] - location[i]) * inverseSigma;
            var spread = Lanes.All(1) + z * z * nu.Inverse;
            var logSpread = LaneMath.Log(spread);
            var count = Lanes.Of(counts)[i];
            var pull = count * z * (Lanes.All(1) + nu.Inverse) / spread;
            total += count * (nu.LogPeak - logSigma[i] - (nu.Half + Lanes.All(0.5)) * logSpread);
            location[i] = pull * inverseSigma;
            logSigma[i] = pull * z - count;
            logNu[i] = 0.5 * pull * z + count * (nu.LogPeakSlope - nu.Half * logSpread);
        }

        return Vector512.Sum(total);
    }

    /// <summary>What depends on ν alone, which is worked out again only where ν changes.</summary>
    private readonly struct NuTerms
    {
        // ln ν, ν/2 and 1/ν.
        public readonly Vector512<double> Log;
        public readonly Vector512<double> Half;
        public readonly Vector512<double> Inverse;

        // ln(Γ(ν/2 + ½) / (Γ(ν/2) √(ν/2))), and its derivative by ln ν.
        public readonly Vector512<double> LogPeak;
        public readonly Vector512<double> LogPeakSlope;

        public NuTerms(Vector512<double> logNu)
        {
            Log = logNu;
            Half = 0.5 * LaneMath.Exp(logNu);
            Inverse = Lanes.All(0.5) / Half;
            LogPeak = LaneFunctions.LogRising(Half, Lanes.All(0.5), out LogPeakSlope);
        }
    }
}
