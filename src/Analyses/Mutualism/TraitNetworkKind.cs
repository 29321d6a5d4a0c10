using Quadrat.Core.Configuration;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Mutualism;

/// <summary>Solves a network of competitors and mutualists through scenarios, with and without competition between species.</summary>
public sealed class TraitNetworkKind : IStageKind
{
    public string Name => "trait_network";

    public StageAction Plan(IStagePlanner stage)
    {
        var settings = stage.Settings;
        var (species, guilds) = (stage.TableAt("species"), stage.TableAt("guilds"));
        var reach = Positive(settings, "encounter_reach", 0.2);
        var dynamics = new NetworkDynamics(
            Positive(settings, "duration", 100), Positive(settings, "starting_share", 0.1), Positive(settings, "extinction_below", 1));
        var scenarios = NetworkScenario.Read(settings);
        var sweep = settings.Has("sweep") && scenarios.Count > 0
            ? TraitSweep.Read(settings.Section("sweep"), [.. scenarios.Select(scenario => scenario.Name)])
            : null;
        stage.Precheck(check =>
        {
            var inputs = (Species: check.Table(species.Reference, settings, "species"), Guilds: check.Table(guilds.Reference, settings, "guilds"));
            return run =>
            {
                SpeciesTable.Read(run.Read(inputs.Species), run.Read(inputs.Guilds));
                return new StageOutput();
            };
        });
        return run =>
        {
            var (speciesTable, guildTable) = (run.Read(species), run.Read(guilds));
            var network = Build(speciesTable);
            var runs = RunAll(network, scenarios, dynamics);
            var output = Tabulate(network, runs.Values, RunAll(new Network(network.Species, reach, competing: false), scenarios, dynamics).Values, dynamics);
            return sweep is null ? output : output.Add("sweep", sweep.Run(speciesTable, Build, dynamics, runs, run.Work));

            Network Build(Table members) => new(SpeciesTable.Read(members, guildTable), reach);
        };
    }

    private static double Positive(Settings settings, string key, double fallback) => settings.Number(key, fallback, min: 1e-9, max: 1e9);

    private static OrderedDictionary<string, NetworkRun> RunAll(Network network, IReadOnlyList<NetworkScenario> scenarios, NetworkDynamics dynamics)
    {
        var runs = new OrderedDictionary<string, NetworkRun>();
        foreach (var scenario in scenarios)
        {
            runs[scenario.Name] = dynamics.Run(network, scenario, scenario.From is null ? null : runs[scenario.From]);
        }

        return runs;
    }

    private static StageOutput Tabulate(Network network, IEnumerable<NetworkRun> competing, IEnumerable<NetworkRun> apart, NetworkDynamics dynamics)
    {
        var tables = new NetworkTables(dynamics, new StageOutput());
        tables.AddCoefficients(network);
        competing.ToList().ForEach(run => tables.Add(run, competing: true));
        apart.ToList().ForEach(run => tables.Add(run, competing: false));
        return tables.Finish();
    }
}
