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
        LandscapeColumns columns,
        string generation,
        string days,
        Table growth,
        Table dispersal
    )
    {
        if (!Array.TrueForAll(group.Rows.Numbers(generation), double.IsInteger))
        {
            throw Unusable($"Every row of {group.Label} needs a whole number as its {generation}, since each is one step.");
        }

        var observed = group
            .Split(generation)
            .ToDictionary(
                census => (int)census.Rows.Numbers(generation)[0],
                census => census.Split(columns.Landscape).Select(landscape => landscape.ByPatch(columns, columns.Count)).ToArray()
            );
        var parameters = RickerGrowth.Names.Select(Matching(growth, group, "growth").Numbers).ToArray();
        var times = group.Rows.Numbers(days).Distinct().ToList();
        var time = times is [>= 0]
            ? times[0]
            : throw Unusable($"The landscapes of {group.Label} must share one value of {days}.");
        return new ForecastSpecies(
            group,
            new(observed),
            [.. parameters[0].Select((_, draw) => RickerGrowth.From([.. parameters.Select(values => values[draw])]))],
            [.. Matching(dispersal, group, "dispersal").Numbers("diffusion").Select(diffusion => diffusion * time)]
        );
    }

    /// <summary>Warns where the draws that match a group were estimated apart for the values of some further column.</summary>
    /// <param name="parameters">The columns of the draws that are not grouping columns.</param>
    public static IEnumerable<Finding> MixedEstimates(Group group, Table draws, string kind, IEnumerable<string> parameters)
    {
        var matching = Matching(draws, group, kind);
        foreach (var column in matching.ColumnNames.Except(parameters))
        {
            if (matching.Texts(column).Distinct().Count() > 1)
            {
                var message =
                    $"The {kind} estimates differ by {column}, but the forecast does not, so it mixes them all. "
                    + $"Add {column} to the forecast's by, or estimate {kind} from the rows of one {column}.";
                yield return new Finding(Severity.Warning, "estimates mixed", message);
            }
        }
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
