namespace Quadrat.Transform.Histories;

/// <summary>An individual is recorded at every census of its site until it dies, and never alive after.</summary>
internal static class LifeChecks
{
    public static IEnumerable<HistoryFault> Revivals(History history)
    {
        var census = history.Census;
        Visit? death = null;
        foreach (var visit in history.Visits.Where(visit => visit.IsAlive is not null))
        {
            if (visit.IsAlive == true && death is not null)
            {
                var column = visit.IsNext || census.Layout.NextTime is null ? census.Layout.Alive : census.Layout.Time;
                yield return new HistoryFault(
                    visit.Row,
                    column,
                    $"{history.Name} is alive in {census.When(visit.Time)}, but {census.Place(death.Row, visit.Row)} has it dead "
                        + $"in {census.When(death.Time)}. Check whether it was overlooked then, or its tag was used again."
                );
            }

            if (visit.IsAlive == false)
            {
                death ??= visit;
            }
            else
            {
                death = null;
            }
        }
    }

    public static IEnumerable<HistoryFault> Disappearance(History history) =>
        from absence in Absences(history)
        where absence.Return is null
        select new HistoryFault(
            absence.Last.Row,
            history.Census.Layout.Alive,
            $"{history.Name} has no row for {history.Census.When(absence.Due)} or later, but was never recorded dead. "
                + "Check whether it died, was lost or has a new tag."
        );

    public static IEnumerable<HistoryFault> Gaps(History history) =>
        from absence in Absences(history)
        where absence.Return is not null
        select new HistoryFault(
            absence.Return!.Row,
            history.Census.Layout.Time,
            $"{history.Name} has no row for {history.Census.When(absence.Due)}, between this one and "
                + $"{history.Census.Place(absence.Last.Row, absence.Return.Row)}. Check whether a row is lost or a tag mistyped."
        );

    /// <summary>
    /// Each row after which a living individual misses its site's next census, with the row at which it returns.
    /// </summary>
    private static IEnumerable<(Visit Last, int Due, Visit? Return)> Absences(History history)
    {
        var starts = history.Visits.Where(visit => !visit.IsNext).DistinctBy(visit => visit.Time).ToList();
        foreach (var (index, start) in starts.Index())
        {
            var end = history.Visits.Last(visit => visit.Row == start.Row);
            var lastKnown = history.Visits.LastOrDefault(visit => visit.Time <= end.Time && visit.IsAlive is not null);
            var due = history.SiteTimes.FirstOrDefault(time => time > start.Time && time >= end.Time, int.MaxValue);
            var following = starts.ElementAtOrDefault(index + 1);
            var wasDead = lastKnown?.IsAlive == false;
            var missesACensus = due < (following?.Time ?? int.MaxValue);
            if (missesACensus && !wasDead)
            {
                yield return (start, due, following);
            }
        }
    }
}
