using MathNet.Numerics.Statistics;
using Quadrat.Analyses.Predictions;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Fitting;
using Quadrat.Statistics.Randomness;
using Quadrat.Support;

namespace Quadrat.Analyses.Tests.Predictions;

public sealed class PredictTests : IDisposable
{
    private const string Stages = """
        [stage.fit]
        kind = "fit"
        data = "rows"
        formula = ["y ~ level + slope * x", "level ~ 0 + habitat + (1 | plot)", "slope ~ 1"]
        priors = { coefficients = "normal(0, 10)" }
        draws = 100
        max_draws = 100
        [stage.at]
        kind = "predict"
        fit = "fit"

        """;

    private readonly StageBench _bench = new StageBench(new FitKind(), new PredictKind()).Given("rows", Simulate());

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void Quantities_are_arithmetic_on_the_draws_at_every_row_of_the_grid()
    {
        _bench
            .Given("places", new TableBuilder("habitat", "plot").Add("wet", "p1").Add("dry", "new").Build())
            .Run(
                Stages
                    + """
                    data = "places"
                    groups = "plot"
                    grid = { x = { from = 0, to = 0.3, by = 0.1 } }
                    quantities = { y = "mean", scaled = "level * x / slope.intercept" }
                    """
            );

        var (table, draws) = (_bench["at"], _bench["fit.draws"]);
        var wet = draws.Numbers("level.wet").Zip(draws.Numbers("plot[p1,level.intercept]"), (level, plot) => level + plot);
        var slopes = draws.Numbers("slope.intercept");
        Assert.Equal([0, 0, 0.1, 0.1, 0.2, 0.2, 0.3, 0.3], table.Numbers("x")[..8]);
        Assert.Equal(("wet", "y", 16), (table.Texts("habitat")[4], table.Texts("quantity")[4], table.RowCount));
        Assert.Equal(wet.Average() + 0.2 * slopes.Average(), table.Numbers("mean")[4], 1e-9);
        Assert.Equal(
            draws.Numbers("level.dry").Zip(slopes, (level, slope) => level * 0.3 / slope).Average(),
            table.Numbers("mean")[15],
            1e-9
        );
    }

    [Fact]
    public void Terms_alone_need_no_rows_and_give_results()
    {
        _bench.Run(
            Stages
                + "interval = 0.9\n"
                + "quantities = { contrast = 'level.wet - level.dry', skewed = 'exp(30 * (slope.intercept - 2))' }"
        );

        Assert.Equal(
            _bench.Results["coef.fit.level.wet"] - _bench.Results["coef.fit.level.dry"],
            _bench.Results["at.contrast"],
            1e-9
        );
        var skewed = _bench["at"].Take([1]);
        Assert.True(
            skewed.Numbers("hdi_upper")[0] < skewed.Numbers("upper")[0],
            "A long right tail pulls the narrowest interval left."
        );
    }

    [Fact]
    public void An_average_sets_the_grid_in_every_fitted_row_and_is_taken_within_each_draw()
    {
        _bench.Run(Stages + "average = true\ngrid = { habitat = ['dry', 'wet'] }\nquantities = { q = 'exp(mean)' }");

        var draws = _bench["fit.draws"];
        var x = Simulate().Numbers("x");
        var expected = draws
            .Numbers("level.wet")
            .Zip(draws.Numbers("slope.intercept"), (level, slope) => x.Average(value => Math.Exp(level + slope * value)))
            .ToList();
        Assert.Equal(["habitat", "quantity"], _bench["at"].ColumnNames.Take(2));
        Assert.Equal(expected.Average(), _bench["at"].Numbers("mean")[1], 1e-9);
        Assert.Equal(expected.StandardDeviation(), _bench["at"].Numbers("sd")[1], 1e-9);
    }

    [Fact]
    public void By_keeps_some_columns_and_gives_the_other_combinations_equal_weight()
    {
        _bench.Run(Stages + "grid = { habitat = ['dry', 'wet'], x = [0, 1] }\nby = 'x'");

        var results = _bench.Results;
        var level = (results["coef.fit.level.dry"] + results["coef.fit.level.wet"]) / 2;
        Assert.Equal(level, _bench["at"].Numbers("mean")[0], 1e-9);
        Assert.Equal(level + results["coef.fit.slope.intercept"], _bench["at"].Numbers("mean")[1], 1e-9);
    }

    [Fact]
    public void Rows_that_lack_a_predictor_are_left_out_of_an_average_and_counted()
    {
        _bench
            .Given("places", new TableBuilder("habitat", "x").Add("wet", 1.0).Add("wet", null).Add(null, 5.0).Build())
            .Run(Stages + "data = 'places'\naverage = true");

        var results = _bench.Results;
        Assert.Equal(results["coef.fit.level.wet"] + results["coef.fit.slope.intercept"], results["at.mean"], 1e-9);
        Assert.Contains(_bench.Findings, finding => finding.Message.Contains("averages 1 of 3 rows"));
    }

    [Fact]
    public void A_contrast_is_taken_draw_by_draw()
    {
        _bench.Run(Stages + "average = true\ngrid = { habitat = ['dry', 'wet'] }\ncontrast = 'habitat'");

        var draws = _bench["fit.draws"];
        var differences = draws.Numbers("level.wet").Zip(draws.Numbers("level.dry"), (wet, dry) => wet - dry).ToList();
        Assert.Equal("wet - dry", Assert.Single(_bench["at.contrasts"].Texts("contrast")));
        Assert.Equal(differences.Average(), _bench.Results["at.mean.wet.dry"], 1e-9);
        Assert.Equal(differences.StandardDeviation(), _bench["at.contrasts"].Numbers("sd")[0], 1e-9);
    }

    [Theory]
    [InlineData("all", "2 / 1; 6 / 1; 6 / 2", 6)]
    [InlineData("first", "2 / 1; 6 / 1", 6)]
    [InlineData("previous", "2 / 1; 6 / 2", 3)]
    public void Ratios_are_taken_between_the_chosen_pairs_within_the_other_columns(string pairs, string names, double second)
    {
        _bench.Run(
            Stages
                + "grid = { x = [1, 2, 6], habitat = ['dry', 'wet'] }\nquantities = { q = 'level * x' }\n"
                + $"contrast = 'x'\nratio = true\npairs = '{pairs}'"
        );

        var contrasts = _bench["at.contrasts"];
        var wet = contrasts.Where(row => contrasts["habitat"].Text(row) == "wet");
        Assert.Equal(names, string.Join("; ", wet.Texts("contrast")));
        Assert.Equal(second, wet.Numbers("mean")[1], 1e-9);
        Assert.Equal([1, 1, 2, 2, 6, 6], _bench["at"].Numbers("x"));
    }

    [Fact]
    public void A_slope_is_the_derivative_of_the_quantity()
    {
        _bench.Run(Stages + "grid = { habitat = 'dry', x = 3 }\nslope = 'x'\nquantities = { q = 'mean + x^2' }");
        Assert.Equal(_bench.Results["coef.fit.slope.intercept"] + 6, _bench.Results["at.q"], 1e-6);
    }

    [Fact]
    public void Categories_get_their_probabilities()
    {
        _bench.Run(
            """
            [stage.fit]
            kind = "fit"
            data = "rows"
            family = "categorical"
            formula = "plot ~ 1"
            draws = 200
            [stage.at]
            kind = "predict"
            fit = "fit"
            """
        );

        Assert.Equal(["p.p0", "p.p1", "p.p2", "p.p3", "p.p4"], _bench["at"].Texts("quantity").OfType<string>());
        Assert.All(_bench["at"].Numbers("mean"), share => Assert.Equal(0.2, share, 0.02));
        Assert.Equal(1, _bench["at"].Numbers("mean").Sum(), 1e-9);
    }

    [Theory]
    [InlineData("grid = { habitat = 'dry', x = [1, 2] }\ncontrast = 'habitat'", "No two rows differ")]
    [InlineData("grid = { habitat = 'dry', x = [1, 2] }\ncontrast = 'habitats'", "Did you mean \"habitat\"")]
    [InlineData("grid = { habitat = 'dry', x = [1, 2] }\nby = 'plot'", "Neither data nor grid")]
    [InlineData("grid = { habitat = 'dry', x = [1, 2] }\nslope = 'habitat'", "use contrast")]
    [InlineData("ratio = true", "needs contrast")]
    [InlineData("quantities = { q = 'slope.intercpt' }", "Did you mean \"slope.intercept\"")]
    [InlineData("grid = { x = [1] }", "habitat")]
    [InlineData("grid = { x = [] }", "at least one value")]
    [InlineData("grid = { x = { from = 0, to = 1, by = 0 } }", "too small")]
    public void A_mistake_is_named(string settings, string message) =>
        Assert.Contains(message, Assert.Throws<PipelineException>(() => _bench.Run(Stages + settings)).Message);

    private static Table Simulate()
    {
        var (random, rows) = (new RandomStream(1), new TableBuilder("y", "x", "habitat", "plot"));
        for (var row = 0; row < 60; row++)
        {
            var x = random.NextNormal();
            rows.Add(
                row % 2 + 2 * x + 0.2 * (row % 5) + 0.3 * random.NextNormal(),
                x,
                row % 2 == 0 ? "dry" : "wet",
                $"p{row % 5}"
            );
        }

        return rows.Build();
    }
}
