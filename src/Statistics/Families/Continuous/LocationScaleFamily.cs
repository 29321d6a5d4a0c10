using MathNet.Numerics;
using Quadrat.Statistics.Randomness;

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

    public override double Cdf(FamilyPoint point, double response) => StandardCdf(point, Standardise(point, response));

    public override double Survival(FamilyPoint point, double response) => StandardSurvival(point, Standardise(point, response));

    public override double Sample(FamilyPoint point, RandomStream random) =>
        point.Location + Sigma(point) * StandardSample(point, random);

    internal override double PartialMean(FamilyPoint point, double response) =>
        point.Location * Survival(point, response) + Sigma(point) * StandardPartialMean(point, Standardise(point, response));

    internal override void LogTails(Tails tails) => tails.FillByDifferences(this, Sigma);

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
