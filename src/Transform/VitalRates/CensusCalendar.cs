namespace Quadrat.Transform.VitalRates;

/// <summary>Numbers the censuses so that two differ by 1 only if they are one interval apart.</summary>
internal sealed class CensusCalendar
{
    /// <summary>How far a step may be from the interval, as a share of it.</summary>
    private const double Leeway = 0.25;

    private readonly Dictionary<double, int> _censusAt = [];
    private readonly Dictionary<int, double> _timeOf = [];

    public CensusCalendar(IEnumerable<double> times, double? interval)
    {
        var sorted = times.Distinct().Order().ToList();
        Interval = interval ?? CommonestStep(sorted);
        var census = 0;
        foreach (var (index, time) in sorted.Index())
        {
            var intervals = index == 0 ? 1 : (time - sorted[index - 1]) / Interval;
            census += Math.Abs(intervals - 1) <= Leeway ? 1 : 2;
            _censusAt[time] = census;
            _timeOf[census] = time;
        }
    }

    public double Interval { get; }

    public int CensusAt(double time) => _censusAt[time];

    /// <summary>The time of a census, also of one that no row is dated with but that follows one that is.</summary>
    public double TimeOf(int census) => _timeOf.TryGetValue(census, out var time) ? time : _timeOf[census - 1] + Interval;

    private static double CommonestStep(List<double> times) =>
        times
            .Zip(times.Skip(1), (earlier, later) => Math.Round(later - earlier, 6))
            .CountBy(step => step)
            .OrderByDescending(step => step.Value)
            .ThenBy(step => step.Key)
            .Select(step => step.Key)
            .FirstOrDefault(step => step > 0, 1);
}
