using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Samples.Cholla;

/// <summary>Follows individual plants through the true vital rates.</summary>
internal sealed class CactusPopulation(RandomStream random)
{
    private readonly Dictionary<(TrueRate Rate, string Group), double> _effects = [];

    /// <summary>A Poisson count whose mean is gamma distributed, so that its variance is mean + mean² / shape.</summary>
    public static int NegativeBinomial(Random random, double mean, double shape) =>
        Poisson.Sample(random, Gamma.Sample(random, shape, shape / mean));

    /// <summary>A plot's founders, and the seedlings and overlooked plants that later censuses add.</summary>
    public IEnumerable<Cactus> Plot(string plot, string tagPrefix, int firstYear, int lastYear, int founders)
    {
        var arrivals = Enumerable.Repeat((Origin: Origin.Founder, Year: firstYear), founders).ToList();
        foreach (var year in Enumerable.Range(firstYear + 1, lastYear - firstYear).Where(ChollaSample.HadCensus))
        {
            arrivals.AddRange(Enumerable.Repeat((Origin.Recruit, year), Poisson.Sample(random, 1.2)));
            arrivals.AddRange(Enumerable.Repeat((Origin.Overlooked, year), Poisson.Sample(random, 1.2)));
        }

        return arrivals.Select(
            (arrival, index) =>
                new Cactus(plot, $"{tagPrefix}{index + 1}", arrival.Origin, Life(plot, arrival.Origin, arrival.Year, lastYear))
        );
    }

    public Visit Seedling() => Measure(Normal.Sample(random, ChollaTruth.RecruitMean, ChollaTruth.RecruitSd));

    private SortedDictionary<int, Visit> Life(string plot, Origin origin, int year, int lastYear)
    {
        var visit = origin == Origin.Recruit ? Seedling() : Measure(Normal.Sample(random, origin == Origin.Founder ? 9 : 7, 2));
        if (origin != Origin.Recruit)
        {
            visit = visit with { Partner = NextPartner(visit, plot, year - 1) };
        }

        var visits = new SortedDictionary<int, Visit>();
        for (; ; year++)
        {
            visits[year] = WithBuds(visit, plot, year);
            if (year == lastYear || !Happens(ChollaTruth.Survival, visit, plot, year))
            {
                return visits;
            }

            var sd = Math.Exp(ChollaTruth.GrowthLogSdIntercept + ChollaTruth.GrowthLogSdSlope * visit.Size);
            var size = Normal.Sample(random, Predictor(ChollaTruth.Growth, visit, plot, year), sd);
            visit = Measure(size) with { Partner = NextPartner(visit, plot, year) };
        }
    }

    /// <summary>A cone of this log volume, measured to the centimetre or, if small, to the millimetre.</summary>
    private Visit Measure(double size)
    {
        var slenderness = Math.Exp(Normal.Sample(random, 0.4, 0.15));
        var diameter = Math.Cbrt(12 * Math.Exp(size) / (Math.PI * slenderness));
        var lopsidedness = 0.25 * random.NextDouble();
        var width = diameter * (1 + lopsidedness);
        var perp = diameter * (1 - lopsidedness);
        return new Visit(Round(diameter * slenderness), Round(width), Round(perp), Partner.Vacant, 0, 0);

        static double Round(double length) => Math.Max(0.1, Math.Round(length, length < 10 ? 1 : 0));
    }

    private Visit WithBuds(Visit visit, string plot, int year)
    {
        if (!Happens(ChollaTruth.Flowering, visit, plot, year))
        {
            return visit;
        }

        var buds = 0;
        while (buds == 0)
        {
            buds = NegativeBinomial(random, Math.Exp(Predictor(ChollaTruth.Buds, visit, plot, year)), ChollaTruth.BudShape);
        }

        var good = Binomial.Sample(random, SpecialFunctions.Logistic(Predictor(ChollaTruth.Viability, visit, plot, year)), buds);
        return visit with { GoodBuds = good, AbortedBuds = buds - good };
    }

    private Partner NextPartner(Visit visit, string plot, int year)
    {
        var odds = Enum.GetValues<Partner>()
            .Select(next =>
                next == Partner.Vacant ? 1 : Math.Exp(Predictor(ChollaTruth.Turnover[next], visit, plot, year, byPartner: false))
            );
        return (Partner)Categorical.Sample(random, [.. odds]);
    }

    private bool Happens(TrueRate rate, Visit visit, string plot, int year) =>
        random.NextDouble() < SpecialFunctions.Logistic(Predictor(rate, visit, plot, year));

    private double Predictor(TrueRate rate, Visit visit, string plot, int year, bool byPartner = true)
    {
        var yearGroup = byPartner && rate.Shift.Count > 0 ? $"{year}:{visit.Partner}" : $"{year}";
        return rate.At(visit.Size, visit.Partner) + rate.PlotSd * Effect(rate, plot) + rate.YearSd * Effect(rate, yearGroup);
    }

    private double Effect(TrueRate rate, string group)
    {
        if (!_effects.TryGetValue((rate, group), out var effect))
        {
            effect = random.NextNormal();
            _effects[(rate, group)] = effect;
        }

        return effect;
    }
}
