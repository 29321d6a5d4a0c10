using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Mutualism;

/// <summary>Reruns one scenario over a grid of traits of the species that it introduces, against a baseline scenario.</summary>
internal sealed record TraitSweep(Settings Source, string Scenario, string Baseline, ParameterGrid Grid)
{
    public static TraitSweep Read(Settings sweep, IReadOnlyList<string> scenarios)
    {
        var grid = ParameterGrid.Read(sweep, "traits");
        foreach (var unknown in grid.Names.Except(SpeciesTable.Traits))
        {
            sweep.Section("traits").Reject(unknown, $"This trait is not known. {Spelling.Suggest(unknown, SpeciesTable.Traits)}");
        }

        return new TraitSweep(sweep, sweep.Choice("scenario", scenarios), sweep.Choice("baseline", scenarios), grid);
    }

    /// <param name="build">Makes the network of a table of species.</param>
    public Table Run(
        Table species,
        Func<Table, Network> build,
        NetworkDynamics dynamics,
        IReadOnlyDictionary<string, NetworkRun> runs,
        Work work
    )
    {
        var original = runs[Scenario];
        var before = original.Scenario.From is { } from ? runs[from] : null;
        bool[] swept = [.. original.Network.Species.Select(original.Scenario.Adds)];
        var points = swept.Contains(true) ? Grid.Points.Count : 0;
        var outcomes = work.MapWithProgress(points, point =>
        {
            var run = dynamics.Run(Vary(species, swept, Grid.Points[point], build), original.Scenario, before);
            return (run.Fate, run.Equilibrium.Abundances);
        });
        return Tabulate(outcomes, original, runs[Baseline].Equilibrium.Abundances);
    }

    private Network Vary(Table species, bool[] swept, double[] point, Func<Table, Network> build)
    {
        foreach (var (trait, value) in Grid.Names.Zip(point))
        {
            double[] values = [.. species.Numbers(trait).Select((own, row) => swept[row] ? value : own)];
            species = species.With(new NumberColumn(trait, values));
        }

        try
        {
            return build(species);
        }
        catch (BadDataException faults) when (faults.Findings is [var fault, ..])
        {
            throw Source.Mistake("traits", $"The range of {fault.Column} is impossible: {fault.Message}");
        }
    }

    private Table Tabulate((NetworkFate Fate, double[] Abundances)[] outcomes, NetworkRun original, double[] baseline)
    {
        var rows = new TableBuilder("point", "species", "guild", "role", "fate", "equilibrium", "baseline", "lost");
        foreach (var (point, (fate, abundances)) in outcomes.Index())
        {
            foreach (var (i, species) in original.Network.Species.Index().Where(species => original.Present[species.Index]))
            {
                rows.Add(
                    point + 1,
                    species.Name,
                    species.Guild.Name,
                    species.Role,
                    fate.Word(),
                    abundances[i],
                    baseline[i],
                    fate == NetworkFate.Equilibrium ? abundances[i] == 0 : null
                );
            }
        }

        var table = rows.Build();
        return new Table([.. Grid.Columns([.. table.Numbers("point").Select(point => (int)point - 1)]), .. table.Columns]);
    }
}
