namespace Quadrat.Transform.VitalRates;

/// <summary>
/// The censuses at which each site was visited, and so the intervals in which its deaths and its recruits can both be seen.
/// An interval is kept or left out for all of a site's individuals at once: keeping only those that are later found alive
/// would raise survival.
/// </summary>
internal sealed class SiteVisits
{
    private readonly Dictionary<int, List<int>> _censuses;
    private readonly HashSet<(int Site, int Census)> _withNewcomersListed;
    private readonly HashSet<int> _held;
    private readonly int _longestAbsence;

    public SiteVisits(Sightings sightings, int longestAbsence)
    {
        _longestAbsence = longestAbsence;
        _censuses = sightings
            .All.GroupBy(sighting => sighting.Site, sighting => sighting.Census)
            .ToDictionary(site => site.Key, site => site.Distinct().Order().ToList());

        // A census that is known only from the rows of the one before may leave out whatever was new at it.
        var ownRows = sightings.All.Where(sighting => !sighting.IsFromEarlierRow);
        var arrivals = sightings.Individuals.Select(history => history[0]).Where(first => first.IsAlive && first.IsMeasured);
        _withNewcomersListed = [.. ownRows.Concat(arrivals).Select(sighting => (sighting.Site, sighting.Census))];
        _held = [.. _censuses.Values.SelectMany(censuses => censuses)];
        LastCensus = _held.DefaultIfEmpty().Max();
    }

    public int LastCensus { get; }

    public bool WasVisited(int site, int census) => _censuses[site].BinarySearch(census) >= 0;

    /// <summary>Whether any site was visited.</summary>
    public bool WasHeld(int census) => _held.Contains(census);

    /// <summary>Whether the next census was held, with enough after it for an absent individual to turn up again.</summary>
    public bool ShowsFatesAfter(int site, int census)
    {
        var next = _censuses[site].BinarySearch(census + 1);
        return next >= 0 && _censuses[site].Count - 1 - next >= _longestAbsence;
    }

    /// <summary>Whether the census before was held, with enough before it for an older individual to have been seen.</summary>
    public bool ShowsRecruitsAt(int site, int census) =>
        _censuses[site].BinarySearch(census - 1) >= _longestAbsence && _withNewcomersListed.Contains((site, census));
}
