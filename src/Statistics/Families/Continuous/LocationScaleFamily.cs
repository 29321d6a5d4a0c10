using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Families;

/// <summary>y = location + sigma · z. Sigma is the first parameter, and any others shape the distribution of z.</summary>
internal abstract class LocationScaleFamily : Family
{
    public override Link Link => Link.Identity;

    public override bool IsDiscrete => false;

    public static double Sigma(FamilyPoint point) => Math.Exp(point.Parameter(0));

    public abstract double StandardLogDensity(FamilyPoint point, double z);

    public abstract double StandardCdf(FamilyPoint point, double z);

    public override double Mean(FamilyPoint point) => point.Location;

    public override double LogDensity(FamilyPoint point, double response) =>
        StandardLogDensity(point, Standardise(point, response)) - point.Parameter(0);

    /// <summary><see cref="LogDensity"/> of one response at every element, as a comparison needs it under each draw.</summary>
    [MethodImpl(Lanes.Hot)]
    public double[] LogDensities(double[][] predictors, double response)
    {
        var logDensities = new double[predictors[0].Length];
        var vectors = Lanes.Of(logDensities);
        for (var i = 0; i < vectors.Length; i++)
        {
            var logSigma = Lanes.Of(predictors[1])[i];
            var z = (Lanes.All(response) - Lanes.Of(predictors[0])[i]) * LaneMath.Exp(-logSigma);
            vectors[i] = StandardLogDensity(predictors, i, z) - logSigma;
        }

        for (var index = vectors.Length * Lanes.Count; index < logDensities.Length; index++)
        {
            logDensities[index] = LogDensity(new FamilyPoint(predictors, index), response);
        }

        return logDensities;
    }

    public override double Cdf(FamilyPoint point, double response) => StandardCdf(point, Standardise(point, response));

    public override double Survival(FamilyPoint point, double response) => StandardSurvival(point, Standardise(point, response));

    public override double Sample(FamilyPoint point, RandomStream random) =>
        point.Location + Sigma(point) * StandardSample(point, random);

    internal override double PartialMean(FamilyPoint point, double response) =>
        point.Location * Survival(point, response) + Sigma(point) * StandardPartialMean(point, Standardise(point, response));

    internal override int KnownCdfSlopes(FamilyPoint point, double response, Span<double> slopes)
    {
        slopes[0] = -Math.Exp(LogDensity(point, response));
        slopes[1] = slopes[0] * (response - point.Location);
        return 2;
    }

    /// <summary>At the eight elements of one vector. As written here it takes them one by one.</summary>
    protected virtual Vector512<double> StandardLogDensity(double[][] predictors, int vector, Vector512<double> z)
    {
        Span<double> lanes = stackalloc double[Lanes.Count];
        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            lanes[lane] = StandardLogDensity(new FamilyPoint(predictors, vector * Lanes.Count + lane), z[lane]);
        }

        return Vector512.Create<double>(lanes);
    }

    /// <summary>As written here it serves a symmetric z.</summary>
    protected virtual double StandardSurvival(FamilyPoint point, double z) => StandardCdf(point, -z);

    protected abstract double StandardSample(FamilyPoint point, RandomStream random);

    /// <summary>E[Z; Z > z], by quadrature over asinh z, on which even heavy tails are short.</summary>
    protected virtual double StandardPartialMean(FamilyPoint point, double z)
    {
        const double Reach = 14;
        const int Nodes = 16;
        var total = 0.0;
        var from = Math.Max(Math.Asinh(z), -Reach);
        while (from < Reach)
        {
            var to = from + Math.Max(0.5, Math.Abs(from) / 3);
            total += Integrate.GaussLegendre(Integrand, from, to, Nodes);
            from = to;
        }

        return total;

        double Integrand(double t) => Math.Sinh(t) * Math.Cosh(t) * Math.Exp(StandardLogDensity(point, Math.Sinh(t)));
    }

    private static double Standardise(FamilyPoint point, double response) =>
        (response - point.Location) * Math.Exp(-point.Parameter(0));
}
