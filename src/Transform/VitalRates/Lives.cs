using Quadrat.Core.Tables;

namespace Quadrat.Transform.VitalRates;

/// <summary>
/// Applies the rules to a census. A life runs from the first time that an individual is seen alive to the last, so each
/// census's number alive is the last one's survivors plus the newcomers, however many were overlooked. That balance is
/// what keeps λ right where detection is imperfect.
/// </summary>
internal sealed class Lives
{
    public const string DormantStage = "dormant";

    private readonly double[]? _recruitMarks;

    public Lives(Table table, CensusColumns columns, CensusRules rules)
    {
        Table = table;
        Columns = columns;
        Rules = rules;
        Sightings = new Sightings(table, columns, rules);
        Visits = new SiteVisits(Sightings, rules.LongestAbsence);
        _recruitMarks = columns.Recruit is null ? null : table.Numbers(columns.Recruit);
        Years = [.. Sightings.Individuals.SelectMany(YearsOf)];
    }

    public Table Table { get; }

    public CensusColumns Columns { get; }

    public CensusRules Rules { get; }

    public Sightings Sightings { get; }

    public SiteVisits Visits { get; }

    public IReadOnlyList<LifeYear> Years { get; }

    public double TimeOf(int census) => Sightings.Calendar.TimeOf(census);

    private IEnumerable<LifeYear> YearsOf(IReadOnlyList<Sighting> history)
    {
        var living = history.Where(sighting => sighting.IsAlive).ToList();
        if (living.Count == 0)
        {
            yield break;
        }

        var measured = living.FindAll(sighting => sighting.IsMeasured);
        for (var census = living[0].Census; census <= living[^1].Census; census++)
        {
            var latest = living.FindLast(sighting => sighting.Census <= census)!;
            if (!Visits.WasVisited(latest.Site, census))
            {
                continue;
            }

            var evidence = EvidenceAt(census, history);
            var arrival = census == living[0].Census ? ArrivalOf(living[0]) : Arrival.Resident;
            var year = new LifeYear(latest.Row, census, latest.Site, evidence, arrival, FateAfter(census, latest, history));
            yield return Describe(year, latest, measured);
        }
    }

    private static Evidence EvidenceAt(int census, IReadOnlyList<Sighting> history) =>
        history.FirstOrDefault(sighting => sighting.Census == census) switch
        {
            null => Evidence.Missed,
            { IsAlive: false } => Evidence.Revived,
            { IsMeasured: true } => Evidence.Measured,
            _ => Evidence.Unmeasured,
        };

    private Arrival ArrivalOf(Sighting first)
    {
        if (!Visits.ShowsRecruitsAt(first.Site, first.Census))
        {
            return Arrival.Founder;
        }

        var isUnmarked = _recruitMarks is not null && _recruitMarks[first.Row] != 1;
        return isUnmarked || first.Size > Rules.LargestRecruit ? Arrival.Overlooked : Arrival.Recruit;
    }

    private Fate FateAfter(int census, Sighting latest, IReadOnlyList<Sighting> history)
    {
        if (!Visits.ShowsFatesAfter(latest.Site, census))
        {
            var isSkipped = census < Visits.LastCensus && !Visits.WasVisited(latest.Site, census + 1);
            return isSkipped ? Fate.NotVisited : Fate.TooLate;
        }

        var later = history.Where(sighting => sighting.Census > census).ToList();
        if (later.Count == 0)
        {
            return Fate.Vanished;
        }

        return later.Exists(sighting => sighting.IsAlive) ? Fate.Survived : Fate.RecordedDead;
    }

    private LifeYear Describe(LifeYear year, Sighting latest, List<Sighting> measured)
    {
        var isMeasured = year.Evidence == Evidence.Measured;
        var isDormant = Rules.MissedAreDormant && !isMeasured;
        var survives = year.Fate == Fate.Survived;
        var next = survives ? measured.Find(sighting => sighting.Census == year.Census + 1) : null;
        var isDormantNext = Rules.MissedAreDormant && survives && next is null;
        var offspring = latest.Census == year.Census ? latest.Offspring : double.NaN;
        var blankIsZero = isDormant || (Rules.BlankOffspringAreZero == true && isMeasured && !latest.IsFromEarlierRow);
        return year with
        {
            Size = isDormant ? double.NaN : SizeAt(year.Census, measured),
            SizeNext = next is not null && (isMeasured || isDormant) ? Rules.Scaled(next.Size) : double.NaN,
            Stage = isDormant ? DormantStage : StageAt(year.Census, measured),
            StageNext = isDormantNext ? DormantStage : StageAt(year.Census + 1, measured),
            Offspring = double.IsNaN(offspring) && blankIsZero ? 0 : offspring,
            IsDormant = isDormant,
            IsDormantNext = isDormantNext,
            Survived = year.Fate switch
            {
                Fate.Survived => true,
                Fate.RecordedDead => false,
                Fate.Vanished when Rules.VanishedAreDead != false => false,
                _ => null,
            },
        };
    }

    /// <summary>The size on a straight line between the nearest measurements, or at the only near one.</summary>
    private double SizeAt(int census, List<Sighting> measured)
    {
        var before = measured.FindLast(sighting => sighting.Census <= census && !double.IsNaN(sighting.Size));
        var after = measured.Find(sighting => sighting.Census >= census && !double.IsNaN(sighting.Size));
        if (before is null || after is null || before == after)
        {
            return Rules.Scaled((before ?? after)?.Size ?? double.NaN);
        }

        var share = (TimeOf(census) - TimeOf(before.Census)) / (TimeOf(after.Census) - TimeOf(before.Census));
        return (1 - share) * Rules.Scaled(before.Size) + share * Rules.Scaled(after.Size);
    }

    /// <summary>The last stage recorded, or else the first.</summary>
    private static string? StageAt(int census, List<Sighting> measured)
    {
        var staged = measured.FindAll(sighting => sighting.Stage is not null);
        return (staged.FindLast(sighting => sighting.Census <= census) ?? staged.FirstOrDefault())?.Stage;
    }
}
