namespace Quadrat.Transform.VitalRates;

/// <summary>Reasons why a census may give the wrong survival. Each gives a message, or null where all is well.</summary>
internal sealed class SurvivalDoubts(Lives lives, IReadOnlyList<CensusTotals> censuses)
{
    public const int FewestIntervals = 3;

    /// <summary>The share of missed individuals above which the ends of the study are worth leaving out.</summary>
    public const double NotableMissedShare = 0.05;

    /// <summary>A change in survival that would move λ by more than its usual uncertainty.</summary>
    private const double NotableChange = 0.02;

    private const double LargestErrorFromYears = 0.025;
    private const int ManyIntervals = 10;
    private const int FewestToJudge = 20;
    private const int SmallSite = 5;

    private readonly int _survivors = censuses.Sum(census => census.Survivors);
    private readonly int _knownFates = censuses.Sum(census => census.KnownFates);

    public int Intervals => censuses.Count(census => census.KnownFates > 0);

    public double Survival => (double)_survivors / _knownFates;

    /// <summary>Of those known to be alive from sightings before and after, the share not found (Manly and Parr 1968).</summary>
    public double MissedShare
    {
        get
        {
            var between = lives.Years.Where(year => year is { Arrival: Arrival.Resident, Fate: Fate.Survived }).ToList();
            return between.Count(year => year.Evidence is Evidence.Missed or Evidence.Revived) / Math.Max(1.0, between.Count);
        }
    }

    public string? FewCensuses()
    {
        if (Intervals < FewestIntervals)
        {
            return $"Survival is known over only {Intervals} {(Intervals == 1 ? "interval" : "intervals")}. The rates describe "
                + "those years alone, and their uncertainty leaves out how much years differ.";
        }

        var error = CensusTotals.ErrorFromYears(censuses, lives);
        return error > LargestErrorFromYears && Intervals < ManyIntervals
            ? $"Years differ so much that {Intervals} intervals give long-run growth only to about ±{2 * error:0.00}. A "
                + "projection draws from these years alone, so its interval may be much narrower."
            : null;
    }

    public string? NotYearly() =>
        Math.Abs(lives.Sightings.Calendar.Interval - 1) > 0.1
            ? $"Censuses are {lives.Sightings.Calendar.Interval:G4} apart in {lives.Columns.Time}. Every rate, and λ, is for "
                + "that interval, though a projection speaks of years."
            : null;

    public string? RepeatedRows()
    {
        var repeats = lives.Sightings.RepeatedRows.Count;
        return repeats > 0.03 * lives.Table.RowCount
            ? $"{repeats:N0} rows repeat an individual within one census, and were left out. If tags are unique only within "
                + "a plot, add the plot to individual."
            : null;
    }

    public string? UnnamedRows() =>
        lives.Sightings.UnnamedRows > 0.03 * lives.Table.RowCount
            ? $"{lives.Sightings.UnnamedRows:N0} of {lives.Table.RowCount:N0} rows lack the individual or the time, and were "
                + "left out. Fill those cells in, or check the columns in individual."
            : null;

    public string? OftenMissed()
    {
        var most = lives.Rules.LongestAbsence == 0 ? NotableMissedShare : 0.3;
        var cure =
            lives.Rules.LongestAbsence == 0
                ? "Those missed at the last census look dead, and those missed at the first look like recruits. Name the site "
                    + "if whole plots were skipped, or set longest_absence = 1 to leave those intervals out."
                : "Name the site if whole plots were skipped; otherwise the data need a mark-recapture model.";
        return !lives.Rules.MissedAreDormant && MissedShare > most
            ? $"{100 * MissedShare:0}% of living individuals are missed at a census. {cure}"
            : null;
    }

    public string? Vanished()
    {
        var vanished = lives.Years.Count(year => year.Fate == Fate.Vanished);
        var deathsAreRecorded = lives.Years.Count(year => year.Fate == Fate.RecordedDead) > 0.1 * vanished;
        var without = (double)_survivors / (_knownFates - vanished);
        return lives.Rules.VanishedAreDead is null && deathsAreRecorded && without - Survival > NotableChange
            ? $"{vanished:N0} individuals were never seen again, though other deaths are recorded. Survival is {Survival:0.000} "
                + $"if they died, as was assumed, and {without:0.000} if not. Set vanished to \"dead\" or \"unknown\"."
            : null;
    }

    /// <summary>A site at which everything died has no rows, just as one that was not visited.</summary>
    public string? EmptySites()
    {
        var lost = lives
            .Years.Where(year => year.Fate == Fate.NotVisited && lives.Visits.WasHeld(year.Census + 1))
            .CountBy(year => (year.Site, year.Census))
            .Where(site => site.Value <= SmallSite)
            .Sum(site => site.Value);
        var with = (double)_survivors / (_knownFates + lost);
        return Survival - with > NotableChange / 2
            ? $"{lost:N0} individuals were at small sites that have no row at the next census, and so count as not visited. If "
                + $"they died, survival is {with:0.000} and not {Survival:0.000}; then leave out site, or add rows for the dead."
            : null;
    }

    public string? OddSurvival()
    {
        var judged = censuses.Where(census => census.KnownFates >= FewestToJudge).OrderBy(census => census.Survival).ToList();
        if (judged.Count < 2)
        {
            return null;
        }

        // A drop counts if it is large, and beyond what chance and the spread among the other years would give.
        var worst = judged[0];
        var usual = judged[judged.Count / 2].Survival;
        var chance = Math.Sqrt(usual * (1 - usual) / worst.KnownFates);
        var spread = judged[^1].Survival - usual;
        return usual - worst.Survival > Math.Max(0.12, 3 * (chance + spread)) || worst.Survival < usual / 4
            ? $"Survival after {worst.Time} is {worst.Survival:0.00}, against {usual:0.00} in a usual year. Check that the next "
                + "census is complete, and name the site if a plot was given up."
            : null;
    }

    public string? MeasuredDead()
    {
        var dead = lives.Sightings.All.Count(sighting => sighting is { IsAlive: false, IsFromEarlierRow: false });
        var onArrival = lives.Sightings.Individuals.Count(history =>
            history[0] is { IsAlive: false, IsFromEarlierRow: false, Size: not double.NaN }
        );
        return onArrival > Math.Max(3, 0.1 * dead)
            ? $"{onArrival:N0} individuals are measured but dead in their first row. If {lives.Columns.Alive} tells whether they "
                + "lived to the next census, name it in survived and not in alive."
            : null;
    }

    public string? ImmortalStage() =>
        lives
            .Years.Where(year => year is { Stage: not null, Survived: not null })
            .GroupBy(year => year.Stage)
            .Where(stage =>
                stage.Count() >= FewestToJudge && stage.All(year => year.Survived == true && year.StageNext == stage.Key)
            )
            .Select(stage =>
                $"Nothing ever dies in stage \"{stage.Key}\" or leaves it, so λ cannot fall below 1. If it stands for "
                + "the dead, give those rows 0 in alive."
            )
            .FirstOrDefault();
}
