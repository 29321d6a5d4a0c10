using MathNet.Numerics;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Statistics.Families;

/// <summary>A zero with some chance, and otherwise a draw from another family. The chance is the last parameter.</summary>
internal abstract class ZeroMixtureFamily(Family other, FamilyParameter chanceOfZero) : Family
{
    public override Link Link => Other.Link;

    public override IReadOnlyList<FamilyParameter> Parameters { get; } = [.. other.Parameters, chanceOfZero];

    public override bool IsDiscrete => Other.IsDiscrete;

    public override bool HasTrials => Other.HasTrials;

    public override FamilyParameter ChanceOfZero => Parameters[^1];

    public Family Other { get; } = other;

    internal override IReadOnlyList<Link> Links => Other.Links;

    public override double Mean(FamilyPoint point) => ChanceOfOther(point) * Other.Mean(point);

    public override double LogDensity(FamilyPoint point, double response) =>
        response == 0 ? Math.Log(Cdf(point, 0)) : Other.LogDensity(point, response) - RowFunctions.SoftPlus(Logit(point));

    public override double Cdf(FamilyPoint point, double response) =>
        response < 0 ? 0 : SpecialFunctions.Logistic(Logit(point)) + ChanceOfOther(point) * OtherCdf(point, response);

    public override double Survival(FamilyPoint point, double response) =>
        response < 0 ? 1 : ChanceOfOther(point) * Other.Survival(point, response);

    public override double Sample(FamilyPoint point, RandomStream random) =>
        random.NextDouble() < ChanceOfOther(point) ? Other.Sample(point, random) : 0;

    internal override double PartialMean(FamilyPoint point, double response) =>
        ChanceOfOther(point) * Other.PartialMean(point, response);

    private double OtherCdf(FamilyPoint point, double response) =>
        response == 0 && Other is CountFamily counts ? Math.Exp(counts.LogZero(point)) : Other.Cdf(point, response);

    private double Logit(FamilyPoint point) => point.Parameter(Other.Parameters.Count);

    private double ChanceOfOther(FamilyPoint point) => SpecialFunctions.Logistic(-Logit(point));
}
