using Quadrat.Analyses.Summaries;
using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Spread;

/// <summary>Completes a sheet that lists only the occupied patches, with a count of 0 for each of the others.</summary>
internal sealed class OccupiedPatches
{
    private const int MostPatches = 10_000;

    private readonly LandscapeColumns _columns;
    private readonly string _generation;
    private readonly int? _length;

    public OccupiedPatches(Settings settings, LandscapeColumns columns, string generation)
    {
        _columns = columns;
        _generation = generation;
        if (settings.IsNumber("patches"))
        {
            _length = settings.Integer("patches", min: 1, max: MostPatches);
        }
        else
        {
            LengthColumn = settings.OptionalText("patches") is { } name ? [name] : [];
        }
    }

    /// <summary>The column that holds each landscape's number of patches, if there is one.</summary>
    public string[] LengthColumn { get; } = [];

    /// <summary>Whether the last completed patch is the end of the landscape, and not just the furthest reached.</summary>
    public bool KnowsLength => _length is not null || LengthColumn.Length > 0;

    /// <summary>Whether a stage was told that a patch without a row is empty.</summary>
    public static bool AreAllThatIsListed(Settings settings) =>
        settings.Choice("absent_patches", ["error", "empty"], "error") == "empty";

    /// <summary>A row for every patch of each census that has counts.</summary>
    public Table Complete(Table sheet)
    {
        var whole = new TableBuilder([.. _columns.By, _columns.Landscape, _generation, _columns.Patch, _columns.Count]);
        foreach (var treatment in Group.Split(sheet, _columns.By))
        {
            var furthest = treatment.Rows.Numbers(_columns.Patch).Max();
            var censuses = treatment.Split(_columns.Landscape, _generation);
            foreach (var census in censuses.Where(census => !CensusChecks.IsLost(census, _columns)))
            {
                var length = _length ?? (LengthColumn is [var column] ? census.Rows.Numbers(column).Max() : furthest);
                foreach (var (index, count) in Counts(census, length).Index())
                {
                    whole.Add([.. census.Values, index + 1, count]);
                }
            }
        }

        return whole.Build();
    }

    /// <summary>A census without any row may have found nothing or not have taken place, and only the user knows which.</summary>
    public IEnumerable<Finding> CensusesWithoutRows(Table sheet)
    {
        var lacking = (
            from treatment in Group.Split(sheet, _columns.By)
            let generations = treatment.Rows.Numbers(_generation).Distinct().Order().ToList()
            from landscape in treatment.Split(_columns.Landscape)
            let listed = landscape.Rows.Numbers(_generation)
            from generation in generations.Except(listed).Where(generation => generation > listed.Min())
            select $"{landscape.Label}, {_generation} {generation}"
        ).ToList();
        var message =
            $"These censuses have no row, and are left out: {Wording.FirstFew(lacking)}. "
            + "Give each one row, with a count of 0 if the landscape was empty, or with no count if it was not counted.";
        return lacking.Count > 0 ? [new Finding(Severity.Warning, "census without rows", message)] : [];
    }

    private double[] Counts(Group census, double length)
    {
        if (length is not (>= 1 and <= MostPatches))
        {
            var message = $"In the census of {census.Label}, number the patches from 1 to at most {MostPatches:N0}.";
            throw new BadDataException("unknown patch", message);
        }

        BadDataException.ThrowIfAny(CensusChecks.Patches(census, _columns, (int)length, allowsAbsent: true));
        var counts = new double[(int)length];
        foreach (var (patch, count) in census.Rows.Numbers(_columns.Patch).Zip(census.Rows.Numbers(_columns.Count)))
        {
            counts[(int)patch - 1] = count;
        }

        return counts;
    }
}
