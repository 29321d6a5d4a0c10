using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Analyses.Tests.Projection;

public class KernelTests
{
    [Theory]
    [InlineData(1, 0, 21)]
    [InlineData(2, 1, 8)]
    [InlineData(3, 2, 1)]
    [InlineData(4, 3, 61)]
    public void Projecting_forward_and_back_matches_the_dense_matrix(int seed, int banks, int bins)
    {
        var rates = InventedLife.Random(seed, banks, bins);
        var kernel = new Kernel<double>(rates, InventedLife.TwoPartners);
        var random = new RandomStream(2, seed);
        var start = InventedLife
            .TwoPartners.Select(scenario =>
                Enumerable
                    .Range(0, rates.PopulationLength)
                    .Select(i => i >= rates.PlantClasses || scenario.States.Contains(i / bins) ? random.NextDouble() : 0)
                    .ToArray()
            )
            .ToArray();
        var (forward, back) = (kernel.NewPopulations(), kernel.NewPopulations());

        kernel.Project(start, forward);
        kernel.ProjectBack(start, back);

        foreach (var (i, scenario) in InventedLife.TwoPartners.Index())
        {
            var (u, f) = InventedLife.Dense(rates, scenario);
            var vector = Vector<double>.Build.Dense(start[i]);
            Assert.Equal(0, ((u + f) * vector - Vector<double>.Build.Dense(forward[i])).InfinityNorm(), 1e-7);
            Assert.Equal(0, (vector * (u + f) - Vector<double>.Build.Dense(back[i])).InfinityNorm(), 1e-7);
        }
    }

    [Theory]
    [InlineData(-50, 1)]
    [InlineData(9.9, 3)]
    [InlineData(5, 1e-6)]
    [InlineData(1e9, 0.1)]
    public void Nothing_is_evicted(double mean, double sd)
    {
        var probabilities = new SizeDistribution(mean, sd, InventedLife.Gaussian).Probabilities(new SizeMesh(0, 10, 37));

        Assert.Equal(1, probabilities.Sum(), 1e-14);
        Assert.All(probabilities, probability => Assert.InRange(probability, 0, 1));
    }

    [Theory]
    [InlineData(2.1)]
    [InlineData(4)]
    [InlineData(200)]
    public void A_tabulated_distribution_function_holds_far_into_heavy_tails(double freedom)
    {
        var shape = new StandardShape(z => StudentT.CDF(0, 1, freedom, z), z => StudentT.PDF(0, 1, freedom, z));
        var random = new RandomStream(3);

        for (var i = 0; i < 2000; i++)
        {
            var z = Math.Sinh(3 * random.NextNormal());
            Assert.Equal(StudentT.CDF(0, 1, freedom, z), shape.Cdf(z), 1e-8);
        }
    }

    [Fact]
    public void A_scenario_is_simplified_only_where_its_rule_makes_no_difference()
    {
        var turnover = InventedLife.Random(1, 0).States[1].Turnover;

        var simplified = InventedLife.TwoPartners.Where(scenario => scenario.Simplest(2) != scenario).ToList();

        Assert.Equal(5, simplified.Count);
        Assert.All(simplified, scenario =>
            Assert.Equal(
                scenario.Restrict(turnover).SelectMany(chances => chances),
                scenario.Simplest(2).Restrict(turnover).SelectMany(chances => chances),
                (one, other) => Math.Abs(one - other) < 1e-14
            )
        );
    }
}
