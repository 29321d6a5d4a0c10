using MathNet.Numerics.Statistics;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Posterior;
using Quadrat.Statistics.Tests.Fitting;

namespace Quadrat.Statistics.Tests.Posterior;

public class PredictionTests
{
    private static readonly FittedModel Growth = KnownModel.Of(
        "gaussian",
        ["y ~ f * x + (1 | plot) + (1 | year:f)", "sigma ~ x"],
        new Dictionary<string, string[]> { ["f"] = ["b", "a"] },
        new Dictionary<string, double>
        {
            ["intercept"] = 1,
            ["a"] = 2,
            ["x"] = 0.5,
            ["a.x"] = 0.25,
            ["log_sd.intercept"] = -1,
            ["log_sd.x"] = 0.25,
            ["year:f[2013:a,intercept]"] = 10,
        }
    );

    private static readonly Table Rows = new TableBuilder("f", "x", "year")
        .Add("b", 4, 2013)
        .Add("a", 4, 2013)
        .Add("a", 0, 2099)
        .Build();

    [Fact]
    public void Only_the_named_groups_count_and_a_new_level_adds_nothing()
    {
        Assert.Equal([3, 6, 3], Growth.At(Rows).Draw(0).Means());
        Assert.Equal([3, 16, 3], Growth.At(Rows, "year:f").Draw(0).Means());
        Assert.Equal([16], Growth.At(Rows, "year:f").Row(1).Means());
        Assert.Equal(1, Growth.At(Rows).Draw(0).Sigma(0), 1e-12);
        Assert.Equal(
            [
                ["2013", "a"],
            ],
            Growth.GroupLevels("year:f")
        );
    }

    [Fact]
    public void An_unknown_fixed_level_is_named()
    {
        var rows = new TableBuilder("f", "x").Add("moth", 1).Build();
        Assert.Contains("f = \"moth\"", Assert.Throws<QuadratException>(() => Growth.At(rows)).Message);
    }

    [Fact]
    public void New_levels_can_be_drawn_with_their_scales_and_correlation()
    {
        var design = new Designs.ModelDesign(new(["y ~ 0 + (1 + x | plot)"], Growth.Family), new Dictionary<string, string[]>());
        (string Term, double Value)[] terms =
        [
            ("sigma", 1),
            ("sd.plot.intercept", 2),
            ("sd.plot.x", 1),
            ("cor.plot.intercept.x", -0.5),
        ];
        var model = new FittedModel(design, new Table(terms.Select(term => Plots.Numbers(term.Term, 5000, _ => term.Value))));
        var prediction = model.AtNewLevels(new TableBuilder("plot", "x").Add("new", 0).Add("new", 1).Build(), 9, "plot");
        Assert.Equal(4, prediction.Row(0).Means().Variance(), 0.3);
        Assert.Equal(4 + 1 - 2, prediction.Row(1).Means().Variance(), 0.25);
    }
}
