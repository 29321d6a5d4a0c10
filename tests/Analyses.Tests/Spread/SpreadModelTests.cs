using MathNet.Numerics.Statistics;
using Quadrat.Analyses.Spread;
using Quadrat.Core.Problems;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Analyses.Tests.Spread;

public class SpreadModelTests
{
    [Fact]
    public void A_Ricker_fit_with_competitors_matches_R_glm_nb()
    {
        double[] founders = [5, 10, 20, 40, 80, 160, 320, 5, 10, 20, 40, 80, 160, 320];
        double[] competitors = [0, 0, 0, 0, 0, 0, 0, 90, 10, 200, 50, 150, 20, 100];
        double[] offspring = [25, 22, 90, 81, 260, 190, 240, 6, 41, 17, 120, 75, 300, 110];

        var fit = RickerGrowth.Fit([.. founders.Select((count, i) => new GrowthTrial(count, competitors[i], offspring[i]))]);

        Assert.All([4.082341, 0.005362495, 17.91579, 0.007130263], (expected, i) =>
            Assert.Equal(1, fit.Estimates[i] / expected, 1e-3)
        );
        Assert.Equal(130.977193, fit.Aic, 1e-4);
    }

    [Fact]
    public void One_step_has_the_moments_of_negative_binomial_growth_and_multinomial_dispersal()
    {
        var growth = new RickerGrowth(R: 3, Alpha: 0.01, Shape: 5, CompetitorAlpha: 0.02);
        var (model, random) = (new SpreadModel([growth, growth], [0.4, 0], length: 2), new RandomStream(1));
        var (mean, moved) = (3 * 40 * Math.Exp(-0.4 - 0.2), (1 - Math.Exp(-0.8)) / 2);

        var steps = Enumerable
            .Range(0, 40_000)
            .Select(_ =>
                model.Step(
                    [
                        [40, 0],
                        [10, 0],
                    ],
                    random
                )
            )
            .ToList();

        Assert.Equal(1, steps.Average(step => step[0][1]) / (mean * moved), 0.01);
        Assert.Equal(1, steps.Select(step => step[0].Sum()).Variance() / (mean + mean * mean / 5), 0.04);
        Assert.All(steps, step => Assert.Equal(0, step[1][1]));
    }

    [Fact]
    public void Growth_without_limit_is_an_error() =>
        Assert.Contains(
            "too little crowding",
            Assert
                .Throws<QuadratException>(() =>
                    new SpreadModel([new(3, -0.1, 5, 0)], [0], 1).Step(
                        [
                            [900],
                        ],
                        new RandomStream(1)
                    )
                )
                .Message
        );

    [Fact]
    public void The_front_is_the_furthest_patch_at_the_threshold()
    {
        Assert.Equal(3, RangeFront.Of([50, 2, 10, 9], 10));
        Assert.Equal(0, RangeFront.Of([9, 9], 10));
    }

    [Fact]
    public void Speed_ignores_generations_spent_at_the_landscapes_end() =>
        Assert.Equal(2, RangeFront.Speed([0, 1, 2, 3, 4], [1, 3, 5, 5, 5], length: 5), 1e-12);
}
