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

    [Theory]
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
