using Quadrat.Core.Problems;
using Quadrat.Core.Tables;

namespace Quadrat.Transform.VitalRates;

/// <summary>The tables that sum lives up: by census, by rule, and recruits against the offspring of the census before.</summary>
internal sealed class CensusTables(Lives lives, IReadOnlyList<CensusTotals> censuses)
{
    public Table Censuses()
    {
        var table = new TableBuilder(
            "year",
            "alive",
            "missed",
            "survived",
            "died",
            "unknown",
            "recruits",
            "survival",
            "recruitment"
        );
        foreach (var census in censuses)
        {
            table.Add(
                census.Time,
                census.Years.Count,
                census.Missed,
                census.Survivors,
                census.KnownFates - census.Survivors,
                census.Years.Count - census.KnownFates,
                census.Parents.Count == 0 ? null : census.Recruits.Count,
                census.Survival,
                census.RecruitsPerIndividual
            );
        }

        return Build(table);
    }

    /// <summary>
    /// A row for each census with offspring and, in a census by stage, for each stage that recruits ever enter.
    /// </summary>
    public Table Recruitment()
    {
        var table = new TableBuilder("year", "stage", "recruits", "offspring");
        var isByStage = lives.Columns.Stage is not null;
        var entered = censuses.SelectMany(census => census.Recruits).Select(recruit => recruit.Stage).OfType<string>();
        List<string?> stages = isByStage ? [.. entered.Distinct().Order(StringComparer.Ordinal)] : [null];
        foreach (var census in censuses.Where(census => census.Offspring(lives) > 0))
        {
            foreach (var stage in stages)
            {
                var recruits = census.Recruits.Count(recruit => !isByStage || recruit.Stage == stage);
                table.Add(census.Time, stage, recruits, census.Offspring(lives));
            }
        }

        return isByStage ? Build(table) : Build(table).Select("year", "recruits", "offspring");
    }

    /// <summary>Each census at which a living individual was not measured, or after which it vanished.</summary>
    public Table Gaps()
    {
        var gaps = lives.Years.Where(year => IsGap(year) || year.Fate == Fate.Vanished).ToList();
        var individual = new RowKey(lives.Table, lives.Columns.Individual);
        var table = new TableBuilder("individual", "year", "gap");
        foreach (var year in gaps)
        {
            var what = IsGap(year) ? year.Evidence.Word() : "last seen";
            table.Add(individual.Describe(year.Row), lives.TimeOf(year.Census), what);
        }

        var places = lives.Table.SelectWithPlaces().Take(gaps.Select(year => year.Row));
        return new Table([.. Build(table).Columns, .. places.Columns]);
    }

    /// <summary>How often each rule applied, in the words that the report shows.</summary>
    public Table Counts()
    {
        var unseen = lives.Rules.MissedAreDormant ? "Dormant" : "Alive; its size or stage is filled in";
        var vanished = lives.Rules.VanishedAreDead == false ? "Fate unknown" : "Died";
        return new TableBuilder("what", "record", "taken_as", "count")
            .Add("measured", "Alive and measured", "Alive", Count(Evidence.Measured))
            .Add("unmeasured", "Alive but not measured", unseen, lives.Years.Count(IsUnmeasured))
            .Add("missed", "Not found, but alive later", unseen, Count(Evidence.Missed))
            .Add("revived", "Recorded dead, but alive later", unseen, Count(Evidence.Revived))
            .Add("survived", "Alive at the next census", "Survived", Count(Fate.Survived))
            .Add("dead", "Recorded dead afterwards", "Died", Count(Fate.RecordedDead))
            .Add("vanished", "Never seen again", vanished, Count(Fate.Vanished))
            .Add("not_visited", "Its site was not visited at the next census", "Fate unknown", Count(Fate.NotVisited))
            .Add("too_late", "Too near the end of the study", "Fate unknown", Count(Fate.TooLate))
            .Add("recruits", "New at a site that was searched before", "A recruit", Count(Arrival.Recruit))
            .Add("overlooked", "New, but too large or not marked as a recruit", "Not a recruit", Count(Arrival.Overlooked))
            .Add("founders", "New at a site that was not searched just before", "Not a recruit", Count(Arrival.Founder))
            .Add("repeated", "A second row in one census", "Left out", lives.Sightings.RepeatedRows.Count)
            .Add("unnamed", "A row with no individual or no time", "Left out", lives.Sightings.UnnamedRows)
            .Build();
    }

    /// <summary>Whole years make a column of integers, as the main table's is.</summary>
    private static Table Build(TableBuilder rows)
    {
        var table = rows.Build();
        var years = table.Numbers("year");
        return table.With(new NumberColumn("year", years, years.All(double.IsInteger)));
    }

    private bool IsUnmeasured(LifeYear year) =>
        year.Evidence == Evidence.Unmeasured && (lives.Columns.Size ?? lives.Columns.Stage) is not null;

    private bool IsGap(LifeYear year) => IsUnmeasured(year) || year.Evidence is Evidence.Missed or Evidence.Revived;

    private int Count(Evidence evidence) => lives.Years.Count(year => year.Evidence == evidence);

    private int Count(Fate fate) => lives.Years.Count(year => year.Fate == fate);

    private int Count(Arrival arrival) => lives.Years.Count(year => year.Arrival == arrival);
}
