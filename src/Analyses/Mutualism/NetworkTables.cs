using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Mutualism;

/// <summary>Turns a network and its runs into tables, results and findings.</summary>
internal sealed class NetworkTables(NetworkDynamics dynamics, StageOutput output)
{
    private readonly TableBuilder _abundances = new("scenario", "competition", "species", "guild", "role", "fate", "abundance", "equilibrium", "lost_at");
    private readonly TableBuilder _components = new("scenario", "competition", "species", "guild", "component", "at_end", "at_equilibrium");
    private readonly TableBuilder _trajectories = new("scenario", "competition", "species", "guild", "time", "abundance");

    public static string Describe(Fate fate) => $"{fate}".ToLowerInvariant();

    public void AddCoefficients(Network network)
    {
        var table = new TableBuilder("interaction", "species", "guild", "other", "coefficient");
        foreach (var (i, species) in network.Species.Index())
        {
            output.Result($"capacity.{species.Name}", species.IdealCapacity);
            foreach (var (j, other) in network.Species.Index())
            {
                var (interaction, coefficient) = species.Guild != other.Guild
                    ? ("mutualism", network.Mutualism[i][j])
                    : ("competition", i == j ? 1 : network.Competition[i][j]);
                table.Add(interaction, species.Name, species.Guild.Name, other.Name, coefficient);
                output.Result($"{interaction}.{species.Name}.{other.Name}", coefficient);
            }
        }

        output.Add("coefficients", table.Build());
    }

    public void Add(NetworkRun run, bool competing)
    {
        var (scenario, variant) = (run.Scenario.Name, competing ? "" : "_without_competition");
        output.Result($"unbounded{variant}.{scenario}", run.Fate == Fate.Unbounded ? 1 : 0);
        if (run.Fate != Fate.Equilibrium)
        {
            output.Report(Warning(run.Fate, $"In the scenario {scenario}{variant.Replace('_', ' ')}"));
        }

        foreach (var (i, species) in run.Network.Species.Index().Where(species => run.Present[species.Index]))
        {
            object[] row = [scenario, competing, species.Name, species.Guild.Name];
            _abundances.Add([.. row, species.Role, Describe(run.Fate), run.End.Abundances[i], run.Equilibrium.Abundances[i], run.LostAt[i]]);
            AddComponents(row, run, i);
            foreach (var (time, state) in dynamics.Times.Zip(run.Trajectory).Where(step => !double.IsNaN(step.Second[i])))
            {
                _trajectories.Add([.. row, time, state[i]]);
            }
        }

        // A species that was lost before the scenario began keeps its keys.
        foreach (var (i, species) in run.Network.Species.Index())
        {
            output.Result($"abundance{variant}.{scenario}.{species.Name}", run.End.Abundances[i]);
            output.Result($"equilibrium{variant}.{scenario}.{species.Name}", run.Equilibrium.Abundances[i]);
        }
    }

    public StageOutput Finish() =>
        output.Add(StageOutput.Main, _abundances.Build()).Add("components", _components.Build()).Add("trajectories", _trajectories.Build());

    private static Finding Warning(Fate fate, string where) => fate == Fate.Unbounded
        ? new(Severity.Warning, "Unbounded mutualism",
            $"{where}, mutualism outweighs competition and populations grow without limit, so there is no equilibrium. Lower the benefits.")
        : new(Severity.Warning, "No equilibrium", $"{where}, populations had not settled when the solver stopped, so no equilibrium is given.");

    private void AddComponents(object[] row, NetworkRun run, int species)
    {
        var end = run.Network.Components(species, run.End.Abundances, run.End.Change);
        var rest = run.Network.Components(species, run.Equilibrium.Abundances, run.Equilibrium.Change);
        _components.Add([.. row, "capacity", end.Capacity, rest.Capacity]);
        _components.Add([.. row, "mutualism", end.Mutualism, rest.Mutualism]);
        _components.Add([.. row, "competition", 0 - end.Competition, 0 - rest.Competition]);
    }
}
