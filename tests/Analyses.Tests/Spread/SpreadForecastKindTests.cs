using Quadrat.Analyses.Spread;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Support;

namespace Quadrat.Analyses.Tests.Spread;

public sealed class SpreadForecastKindTests
{
    private const string Forecast = """
        [stage.estimates]
        kind = "known"
        [stage.forecast]
        kind = "spread_forecast"
        data = "census"
        growth = "estimates"
        dispersal = "moves"
        threshold = 5
        replicates = 20

        """;

    private const string Moves = "\n[stage.moves]\nkind = \"known\"";

    [Fact]
    public void Estimates_of_several_treatments_are_not_mixed_in_silence()
    {
        using var matched = Bench(0, 1).Run($"{Forecast}by = \"climate\"{Moves}");
        using var mixed = Bench(0, 1).Run(Forecast + Moves);

        Assert.Empty(matched.Findings);
        Assert.Contains("The growth estimates differ by climate", Assert.Single(mixed.Findings).Message);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(double.NaN)]
    public void A_forecast_needs_whole_generations(double second)
    {
        using var bench = Bench(0, second);

        Assert.Contains("needs a whole number", Assert.Throws<BadDataException>(() => bench.Run(Forecast + Moves)).Message);
    }

    [Fact]
    public void A_front_needs_a_generation_in_every_row()
    {
        using var bench = Bench(0, 1, double.NaN);

        var fault = Assert.Throws<BadDataException>(() => bench.Run("[stage.f]\nkind = 'front'\ndata = 'census'\nthreshold = 5"));

        Assert.Contains("Some rows have no generation", fault.Message);
    }

    private static StageBench Bench(params double[] generations)
    {
        var census = new TableBuilder("climate", "landscape", "generation", "days", "patch", "count");
        foreach (var generation in generations)
        {
            census.Add("cold", 1, generation, 1, 1, 20).Add("cold", 1, generation, 1, 2, 0);
        }

        return new StageBench(new SpreadForecastKind(), new FrontKind(), new KnownDraws()).Given("census", census.Build());
    }

    /// <summary>Stands in for a <c>diffusion</c> stage, and for a <c>ricker</c> stage with a curve for two climates.</summary>
    private sealed class KnownDraws : IStageKind
    {
        public string Name => "known";

        public StageAction Plan(IStagePlanner stage)
        {
            var growth = new TableBuilder(["climate", .. RickerGrowth.Names])
                .Add("cold", 1, 0.01, 5, 0)
                .Add("hot", 4, 0.01, 5, 0);
            var draws = stage.Name == "moves" ? new TableBuilder("diffusion").Add(0.5) : growth;
            return _ => new StageOutput().Add("draws", draws.Build());
        }
    }
}
