using Quadrat.Statistics.Randomness;

namespace Quadrat.Benchmarks.Comparisons;

/// <summary>
/// Plants at 40 sites, each seen in four of twelve years, with a response for each kind of model that is timed.
/// </summary>
internal static class SimulatedPlants
{
    private const int Sites = 40;
    private const int Years = 12;
    private const int Visits = 4;

    public static void Write(string path, int plants)
    {
        var random = new RandomStream(1);
        double[] ofSites = [.. Enumerable.Range(0, Sites).Select(_ => 0.5 * random.NextNormal())];
        double[] ofYears = [.. Enumerable.Range(0, Years).Select(_ => 0.3 * random.NextNormal())];
        using var file = new StreamWriter(path);
        file.WriteLine("plant,site,year,visit,x,growth,insects,seeds,cover");
        for (var plant = 0; plant < plants; plant++)
        {
            var site = plant % Sites;
            var firstYear = random.Next(Years - Visits + 1);
            var ownLevel = 0.7 * random.NextNormal();
            var ownSlope = 0.3 * random.NextNormal();
            for (var year = firstYear; year < firstYear + Visits; year++)
            {
                var x = random.NextNormal();
                var shared = ofSites[site] + ofYears[year] + 0.5 * x;
                var growth = shared + ownLevel + ownSlope * x + random.NextNormal();
                var insects = Count(Math.Exp(shared + ownLevel + 0.4 * random.NextNormal()), random);
                var isBarren = random.NextDouble() < 1 / (1 + Math.Exp(1 + 0.5 * x));
                var seeds = isBarren ? 0 : Count(Math.Exp(1 + shared), random);
                var cover = Math.Sin(2 * x) + 0.5 * random.NextNormal();
                file.WriteLine($"p{plant},s{site},y{year},p{plant}y{year},{x:F5},{growth:F5},{insects},{seeds},{cover:F5}");
            }
        }
    }

    private static int Count(double mean, RandomStream random) => MathNet.Numerics.Distributions.Poisson.Sample(random, mean);
}
