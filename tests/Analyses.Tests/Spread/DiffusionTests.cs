using MathNet.Numerics.Distributions;
using Quadrat.Analyses.Spread;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Analyses.Tests.Spread;

public class DiffusionTests
{
    private static readonly double[] FromFirst = [1, 0, 0, 0, 0, 0];

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    [InlineData(40)]
    [InlineData(500)]
    public void The_kernel_equals_the_cosine_series(double spread)
    {
        var shares = DiffusionKernel.Disperse([0, 0, 1, 0, 0, 0], spread);

        Assert.All(shares, (share, patch) =>
            Assert.Equal(
                Enumerable
                    .Range(0, 6)
                    .Sum(k =>
                        (k == 0 ? 1 : 2)
                        / 6.0
                        * Math.Exp(-2 * spread * (1 - Math.Cos(Math.PI * k / 6)))
                        * Math.Cos(Math.PI * k * 2.5 / 6)
                        * Math.Cos(Math.PI * k * (patch + 0.5) / 6)
                    ),
                share,
                1e-12
            )
        );
    }

    [Fact]
    public void A_far_patch_keeps_its_tiny_chance() =>
        Assert.Equal(1, DiffusionKernel.Disperse(FromFirst, 1e-8)[5] / (1e-40 / 120), 1e-6);

    [Theory]
    [InlineData(80, 20, 0.5108256237659907)] // With two patches the share that moved is (1 − exp(−2 D t)) / 2.
    [InlineData(80, 0, 0)]
    [InlineData(40, 60, double.NaN)]
    public void Two_patches_have_a_closed_form(double stayed, double moved, double expected) =>
        Assert.Equal(expected, DiffusionFit.Multinomial([new DispersalTrial([1, 0], 0.5, [stayed, moved])]), 1e-7);

    [Fact]
    public void Expected_counts_from_different_designs_give_back_their_coefficient()
    {
        double[] even = [0, 0, 0.5, 0.5];

        Assert.Equal(0.7, DiffusionFit.Multinomial([Expected(FromFirst, 0.1), Expected(even, 2), Expected(even, 2)]), 1e-7);

        static DispersalTrial Expected(double[] start, double days) =>
            new(start, days, [.. DiffusionKernel.Disperse(start, 0.7 * days).Select(share => 100 * share)]);
    }

    [Fact]
    public void The_Dirichlet_multinomial_gives_back_its_parameters_and_tends_to_the_multinomial()
    {
        var random = new RandomStream(1);
        double[] weights = [.. DiffusionKernel.Disperse([1, 0, 0], 0.8).Select(share => 20 * share)];
        var trials = Enumerable
            .Range(0, 300)
            .Select(_ => Multinomial.Sample(random, Dirichlet.Sample(random, weights), 100))
            .Select(counts => new DispersalTrial([1, 0, 0], 1, [.. counts.Select(count => (double)count)]))
            .ToList();

        var fit = DiffusionFit.DirichletMultinomial(trials, 0.3);

        Assert.Equal(0.8, fit.Estimates[0], 3 * fit.StandardError(0));
        Assert.Equal(20, fit.Estimates[1], 3 * fit.StandardError(1));
        Assert.Equal(trials[0].MultinomialLogLikelihood(0.8), trials[0].DirichletMultinomialLogLikelihood(0.8, 1e7), 1e-3);
    }
}
