using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Mutualism;

/// <summary>Turns a network and its runs into tables, results and findings.</summary>
internal sealed class NetworkTables(double[] times)
{
    private readonly StageOutput _output = new();
    private readonly TableBuilder _abundances = new(
        "scenario",
        "competition",
        "species",
        "guild",
        "role",
        "fate",
        "abundance",
        "equilibrium",
        "lost_at"
    );
    private readonly TableBuilder _components = new(
        "scenario",
        "competition",
        "species",
        "guild",
        "component",
        "at_end",
        "at_equilibrium"
    );
    private readonly TableBuilder _trajectories = new("scenario", "competition", "species", "guild", "time", "abundance");

    public StageOutput Build(Network network, IEnumerable<NetworkRun> competing, IEnumerable<NetworkRun> withoutCompetition)
    {
        AddCoefficients(network);
        foreach (var run in competing)
        {
            Add(run, competing: true);
        }

        foreach (var run in withoutCompetition)
        {
            Add(run, competing: false);
        }

        return _output
            .Add(StageOutput.Main, _abundances.Build())
            .Add("components", _components.Build())
            .Add("trajectories", _trajectories.Build());
    }

    private void AddCoefficients(Network network)
    {
        var table = new TableBuilder("interaction", "species", "guild", "other", "coefficient");
        foreach (var (i, species) in network.Species.Index())
        {
            _output.Result($"capacity.{species.Name}", species.IdealCapacity);
            foreach (var (j, other) in network.Species.Index())
            {
                var sharesGuild = species.Guild == other.Guild;
                var interaction = sharesGuild ? "competition" : "mutualism";
                var effects = sharesGuild ? network.Competition : network.Mutualism;
                var coefficient = i == j ? 1 : effects[i][j];
                table.Add(interaction, species.Name, species.Guild.Name, other.Name, coefficient);
                _output.Result($"{interaction}.{species.Name}.{other.Name}", coefficient);
            }
        }

        _output.Add("coefficients", table.Build());
    }

    private void Add(NetworkRun run, bool competing)
    {
        var scenario = run.Scenario.Name;
        var variant = competing ? "" : "_without_competition";
        _output.Result($"unbounded{variant}.{scenario}", run.Fate == NetworkFate.Unbounded ? 1 : 0);
        if (run.Fate != NetworkFate.Equilibrium)
        {
            _output.Report(Warning(run.Fate, $"In the scenario {scenario}{variant.Replace('_', ' ')}"));
        }

        foreach (var (i, species) in run.Network.Species.Index().Where(species => run.Present[species.Index]))
        {
            object[] row = [scenario, competing, species.Name, species.Guild.Name];
            _abundances.Add([
                .. row,
                species.Role,
                run.Fate.Word(),
                run.End.Abundances[i],
                run.Equilibrium.Abundances[i],
                run.LostAt[i],
            ]);
            AddComponents(row, run, i);
            foreach (var (time, state) in times.Zip(run.Trajectory).Where(step => !double.IsNaN(step.Second[i])))
            {
                _trajectories.Add([.. row, time, state[i]]);
            }
        }

        // A species that was lost before the scenario began keeps its keys.
        foreach (var (i, species) in run.Network.Species.Index())
        {
            _output.Result($"abundance{variant}.{scenario}.{species.Name}", run.End.Abundances[i]);
            _output.Result($"equilibrium{variant}.{scenario}.{species.Name}", run.Equilibrium.Abundances[i]);
        }
    }

    private static Finding Warning(NetworkFate fate, string where) =>
        fate == NetworkFate.Unbounded
            ? new(
                Severity.Warning,
                "Unbounded mutualism",
                $"{where}, mutualism outweighs competition: populations grow without limit and have no equilibrium."
            )
            : new(Severity.Warning, "No equilibrium", $"{where}, populations had not settled when the solver stopped.");

    private void AddComponents(object[] row, NetworkRun run, int species)
    {
        var end = run.Network.ComponentsOf(species, run.End.Abundances, run.End.Change);
        var equilibrium = run.Network.ComponentsOf(species, run.Equilibrium.Abundances, run.Equilibrium.Change);
        _components.Add([.. row, "capacity", end.Capacity, equilibrium.Capacity]);
        _components.Add([.. row, "mutualism", end.Mutualism, equilibrium.Mutualism]);

        // Subtracting from zero gives 0 where negating would give −0.
        _components.Add([.. row, "competition", 0 - end.Competition, 0 - equilibrium.Competition]);
    }
}
