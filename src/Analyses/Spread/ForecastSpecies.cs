using Quadrat.Analyses.Summaries;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Spread;

/// <summary>
/// One species in one treatment: its observed censuses, by generation, landscape and patch, and its parameter draws.
/// </summary>
internal sealed record ForecastSpecies(Group Group, SortedList<int, double[][]> Observed, RickerGrowth[] Growth, double[] Spread)
{
    public static ForecastSpecies From(
        Group group,
        CensusColumns columns,
        string generation,
        string days,
        Table growth,
        Table dispersal
    )
    {
        var observed = group
            .Split(generation)
            .ToDictionary(
                census => (int)census.Rows.Numbers(generation)[0],
                census => census.Split(columns.Landscape).Select(landscape => landscape.ByPatch(columns, columns.Count)).ToArray()
            );
        var parameters = RickerGrowth.Names.Select(Matching(growth, group, "growth").Numbers).ToArray();
        var time = group.Rows.Numbers(days).Distinct().ToList() is [>= 0 and var only]
            ? only
            : throw Unusable($"The landscapes of {group.Label} must share one value of {days}.");
        return new ForecastSpecies(
            group,
            new(observed),
            [.. parameters[0].Select((_, draw) => RickerGrowth.From([.. parameters.Select(values => values[draw])]))],
            [.. Matching(dispersal, group, "dispersal").Numbers("diffusion").Select(diffusion => diffusion * time)]
        );
    }

    /// <summary>The draws that agree with the group in every grouping column that they have.</summary>
    private static Table Matching(Table draws, Group group, string kind)
    {
        var shared = group.By.Where(draws.Has).ToList();
        var found = draws.Where(row => shared.All(name => draws[name].Text(row) == group.Rows[name].Text(0)));
        return found.RowCount > 0
            ? found
            : throw Unusable($"There is no {kind} estimate for {group.Label}. Assay it, or leave it out of the forecast's data.");
    }

    private static BadDataException Unusable(string message) => new("forecast", message);
}
