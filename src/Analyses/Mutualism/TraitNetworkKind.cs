using Quadrat.Core.Configuration;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Mutualism;

/// <summary>Solves a network of competitors and mutualists through scenarios, with and without competition.</summary>
public sealed class TraitNetworkKind : IStageKind
{
    public string Name => "trait_network";

    public StageAction Plan(IStagePlanner stage)
    {
        var settings = stage.Settings;
        var (species, guilds) = Declare(stage, settings);
        var reach = Positive("encounter_reach", 0.2);
        var dynamics = new NetworkDynamics(
            Positive("duration", 100),
            Positive("starting_share", 0.1),
            Positive("extinction_below", 1)
        );
        var scenarios = NetworkScenario.Read(settings);
        var sweep =
            settings.Has("sweep") && scenarios.Count > 0
                ? TraitSweep.Read(settings.Section("sweep"), [.. scenarios.Select(scenario => scenario.Name)])
                : null;
        stage.Precheck(check => CheckTables(check, settings));
        stage.Gives(StageOutput.Main, "components", "trajectories", "coefficients");
        if (sweep is not null)
        {
            stage.Gives("sweep");
        }

        return run =>
        {
            var speciesTable = run.Read(species);
            var guildTable = run.Read(guilds);
            var network = Build(speciesTable);
            var runs = dynamics.RunAll(network, scenarios);
            var withoutCompetition = dynamics.RunAll(new Network(network.Species, reach, competing: false), scenarios);
            var output = new NetworkTables(dynamics.Times).Build(network, runs.Values, withoutCompetition.Values);
            var findings = new ScenarioFindings(network.Species, dynamics);
            output.Report(scenarios.SelectMany(scenario => findings.Of(scenario, isSwept: scenario.Name == sweep?.Scenario)));
            if (sweep is not null)
            {
                output.Add("sweep", sweep.Run(speciesTable, Build, dynamics, runs, run.Work));
            }

            return output;

            Network Build(Table members) => new(SpeciesTable.Read(members, guildTable), reach);
        };

        double Positive(string key, double fallback) => settings.Number(key, fallback, min: 1e-9, max: 1e9);
    }

    private static (TableInput Species, TableInput Guilds) Declare(IInputPlanner planner, Settings settings) =>
        (
            planner.Table(settings.Text("species"), settings, "species"),
            planner.Table(settings.Text("guilds"), settings, "guilds")
        );

    private static Action<IStageRun> CheckTables(IInputPlanner planner, Settings settings)
    {
        var (species, guilds) = Declare(planner, settings);
        return run => SpeciesTable.Read(run.Read(species), run.Read(guilds));
    }
}
