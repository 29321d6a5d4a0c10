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
    public Table Run(Table species, Func<Table, Network> build, NetworkDynamics dynamics, IReadOnlyDictionary<string, NetworkRun> runs, Work work)
    {
        var (original, baseline) = (runs[Scenario], runs[Baseline]);
        var before = original.Scenario.From is { } from ? runs[from] : null;
        bool[] swept = [.. original.Network.Species.Select(original.Scenario.Adds)];
        var done = 0;
        var parts = work.Map(swept.Contains(true) ? Grid.Points.Count : 0, point =>
        {
            var run = dynamics.Run(Vary(species, swept, Grid.Points[point], build), original.Scenario, before);
            work.Progress((double)Interlocked.Increment(ref done) / Grid.Points.Count);
            return (run.Fate, run.Equilibrium.Abundances, run.Present);
        });

        var rows = new TableBuilder("point", "species", "guild", "role", "fate", "equilibrium", "baseline", "lost");
        foreach (var (point, (fate, abundances, present)) in parts.Index())
        {
            foreach (var (i, member) in original.Network.Species.Index().Where(member => present[member.Index]))
            {
                var lost = double.IsNaN(abundances[i]) ? (bool?)null : abundances[i] == 0;
                rows.Add(point + 1, member.Name, member.Guild.Name, member.Role, NetworkTables.Describe(fate), abundances[i], baseline.Equilibrium.Abundances[i], lost);
            }
        }

        var table = rows.Build();
        return new Table([.. Grid.Columns([.. table.Numbers("point").Select(point => (int)point - 1)]), .. table.Columns]);
    }

    private Network Vary(Table species, bool[] swept, double[] point, Func<Table, Network> build)
    {
        try
        {
            return build(Grid.Names.Zip(point).Aggregate(species, (table, trait) => table.With(
                new NumberColumn(trait.First, table.Numbers(trait.First).Select((value, row) => swept[row] ? trait.Second : value).ToArray()))));
        }
        catch (BadDataException faults)
        {
            throw Source.Mistake("traits", $"The range of {faults.Findings[0].Column} is impossible: {faults.Findings[0].Message}");
        }
    }
}
