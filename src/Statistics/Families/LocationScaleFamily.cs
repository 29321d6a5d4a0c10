using Quadrat.Statistics.Randomness;

namespace Quadrat.Statistics.Families;

/// <summary>y = mean + sigma · z, where z has one distribution for all rows.</summary>
public abstract class LocationScaleFamily : Family
{
    public override Link Link => Link.Identity;

    public override bool IsDiscrete => false;

    public abstract double StandardLogDensity(double z);

    public abstract double StandardCdf(double z);

    public override double Mean(FamilyPoint point) => point.Location;

    public override double LogDensity(FamilyPoint point, double response) =>
        StandardLogDensity(Standardise(point, response)) - point.LogSigma;

    public override double Cdf(FamilyPoint point, double response) => StandardCdf(Standardise(point, response));

    public override double Sample(FamilyPoint point, RandomStream random) =>
        point.Location + Math.Exp(point.LogSigma) * StandardSample(random);

    protected abstract double StandardSample(RandomStream random);

    private static double Standardise(FamilyPoint point, double response) =>
        (response - point.Location) * Math.Exp(-point.LogSigma);
}
