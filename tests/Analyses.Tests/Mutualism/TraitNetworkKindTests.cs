using Quadrat.Analyses.Mutualism;
using Quadrat.Core.Tables;
using Quadrat.Support;

namespace Quadrat.Analyses.Tests.Mutualism;

public sealed class TraitNetworkKindTests
{
    private const string Sweep =
        "sweep = { scenario = 'after', baseline = 'before', traits.benefit = { from = 0, to = 1, cells = 2 } }";

    [Theory]
    [InlineData("add = 'Invader'", Sweep, null)]
    [InlineData("add = 'invadr'", "", "Did you mean \"invader\"?")]
    [InlineData("add = 'invader'", "starting_share = 0.005", "introduces rare at an abundance that already counts as lost")]
    [InlineData("change = 1", Sweep, "The sweep is empty")]
    public void A_scenario_that_introduces_nothing_is_named(string after, string settings, string? warning)
    {
        var species = new TableBuilder(["species", "guild", "role", .. SpeciesTable.Traits])
            .Add("common", "plant", "resident", 1, 1, 0, 1, 0, 1, 0)
            .Add("rare", "plant", "invader", 1, 10, 1, 1, 0, 1, 0);
        var guilds = new TableBuilder("guild", "optimum", "width", "resources").Add("plant", 0, 1, 1000);
        using var bench = new StageBench(new TraitNetworkKind())
            .Given("species", species.Build())
            .Given("guilds", guilds.Build());

        bench.Run(
            $$"""
            [stage.network]
            kind = "trait_network"
            species = "species"
            guilds = "guilds"
            scenarios.before = { add = "resident" }
            scenarios.after = { from = "before", {{after}} }
            {{settings}}
            """
        );

        Assert.Equal(warning is null ? 0 : 1, bench.Findings.Count);
        Assert.All(bench.Findings, finding => Assert.Contains(warning!, finding.Message));
    }
}
