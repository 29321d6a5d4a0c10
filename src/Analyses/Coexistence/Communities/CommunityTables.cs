using System.Numerics;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Coexistence.Communities;

/// <summary>The tables and results that describe whole communities, each in one environment under one density function.</summary>
internal sealed class CommunityTables(StageOutput output, int years)
{
    // All the subsets of eight species.
    private const int MostSubsets = 255;

    private readonly TableBuilder _communities = NewTable("species", "draws", "feasible", "stable", "unbounded", "richness");
    private readonly TableBuilder _structure = NewTable(["measure", .. Quantiles.ColumnNames]);
    private readonly TableBuilder _subsets = NewTable("subset", "size", "feasible", "stable", "uninvadable", "reached");
    private readonly TableBuilder _persistence = NewTable("species", "share");
    private readonly TableBuilder _projection = NewTable(["species", "year", .. Quantiles.ColumnNames]);
    private readonly TableBuilder _draws = NewTable(
        "draw",
        "feasible",
        "stable",
        "niche_difference",
        "fitness_difference",
        "survivors"
    );

    public static string[] Names => ["communities", "structure", "subsets", "persistence", "projection", "community_draws"];

    public void Add(FittedCommunity community, Work work)
    {
        AddSummary(community);
        AddStructure(community, "niche_difference", draw => draw.NicheDifference);
        AddStructure(community, "fitness_difference", draw => draw.FitnessDifference);
        AddSubsets(community, work);
        for (var species = 0; species < community.Plants.Count; species++)
        {
            AddSpecies(community, species);
        }

        foreach (var draw in community.Draws)
        {
            var isFeasible = draw.Equilibrium != EquilibriumKind.NotFeasible;
            var isStable = draw.Equilibrium == EquilibriumKind.Stable;
            var survivors = draw.Projection.Survivors is { } subset ? community.NameOf(subset) : null;
            AddRow(_draws, community, draw.Number, isFeasible, isStable, draw.NicheDifference, draw.FitnessDifference, survivors);
        }
    }

    public void Finish() =>
        output
            .Add("communities", _communities.Build())
            .Add("structure", _structure.Build())
            .Add("subsets", _subsets.Build())
            .Add("persistence", _persistence.Build())
            .Add("projection", _projection.Build())
            .Add("community_draws", _draws.Build(), inDatabase: false);

    private static TableBuilder NewTable(params string[] columns) => new(["environment", "model", .. columns]);

    private static void AddRow(TableBuilder table, FittedCommunity community, params object?[] cells) =>
        table.Add([community.Environment, community.Model, .. cells]);

    private static string Key(FittedCommunity community, string name) =>
        $"community.{community.Environment}.{community.Model}.{name}";

    private static int Size(int subset) => BitOperations.PopCount((uint)subset);

    private void AddSummary(FittedCommunity community)
    {
        var feasible = community.Share(draw => draw.Equilibrium != EquilibriumKind.NotFeasible);
        var stable = community.Share(draw => draw.Equilibrium == EquilibriumKind.Stable);
        var unbounded = community.Share(draw => draw.Projection.Survivors is null);
        var survivors = community.Draws.Select(draw => draw.Projection.Survivors).OfType<int>().ToList();
        var richness = survivors.Count > 0 ? survivors.Average(Size) : double.NaN;
        AddRow(_communities, community, community.Plants.Count, community.Draws.Length, feasible, stable, unbounded, richness);
        output.Result(Key(community, "feasible"), feasible);
        output.Result(Key(community, "stable"), stable);
        output.Result(Key(community, "unbounded"), unbounded);
        output.Result(Key(community, "richness"), richness);
    }

    private void AddStructure(FittedCommunity community, string measure, Func<CommunityDraw, double> valueIn)
    {
        var quantiles = new Quantiles(community.Draws.Select(valueIn));
        AddRow(_structure, community, [measure, .. quantiles.Cells]);
        output.Result(Key(community, measure), quantiles.Median, quantiles.StandardDeviation);
    }

    /// <summary>Lists every subset of a small community, and the likeliest ends of a large one.</summary>
    private void AddSubsets(FittedCommunity community, Work work)
    {
        var draws = community.Draws;
        var reached = draws.Select(draw => draw.Projection.Survivors).OfType<int>().CountBy(subset => subset).ToDictionary();
        var uninvadable = draws.SelectMany(draw => draw.EndStates).CountBy(subset => subset).ToDictionary();
        var everyone = draws[0].Community.Everyone;
        var candidates = everyone <= MostSubsets ? Enumerable.Range(1, everyone) : [everyone];
        var listed = candidates
            .Union(reached.Keys)
            .Union(uninvadable.Keys)
            .OrderByDescending(reached.GetValueOrDefault)
            .ThenByDescending(uninvadable.GetValueOrDefault)
            .ThenByDescending(Size)
            .ThenBy(subset => subset)
            .Where((subset, rank) => rank <= MostSubsets || subset == everyone)
            .ToList();
        var kinds = work.Map(listed.Count, i => Array.ConvertAll(draws, draw => draw.Community.EquilibriumOf(listed[i])));
        foreach (var (subset, ofSubset) in listed.Zip(kinds))
        {
            int[] counts =
            [
                ofSubset.Count(kind => kind != EquilibriumKind.NotFeasible),
                ofSubset.Count(kind => kind == EquilibriumKind.Stable),
                uninvadable.GetValueOrDefault(subset),
                reached.GetValueOrDefault(subset),
            ];
            var shares = counts.Select(object? (count) => (double)count / draws.Length);
            AddRow(_subsets, community, [community.NameOf(subset), Size(subset), .. shares]);
        }
    }

    private void AddSpecies(FittedCommunity community, int species)
    {
        var name = community.Plants[species].Name;
        var share = community.Share(draw => draw.Projection.Survivors is { } subset && (subset & (1 << species)) != 0);
        AddRow(_persistence, community, name, share);
        output.Result(Key(community, $"persists.{name}"), share);
        var paths = community.Draws.Select(draw => draw.Projection.Path).ToList();
        for (var year = 0; year <= years; year++)
        {
            var plants = paths.Where(path => year < path.Count).Select(path => path[year][species]);
            AddRow(_projection, community, [name, year, .. new Quantiles(plants).Cells]);
        }
    }
}
