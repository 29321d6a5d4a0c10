using System.Globalization;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;

namespace Quadrat.Transform.Visits;

/// <summary>When each trial ran: from its start up to, but not including, its end. Times are seconds since 1970.</summary>
internal sealed class TrialCalendar
{
    public const int Outside = -1;

    private readonly string?[] _names;
    private readonly double[] _starts;
    private readonly double[] _ends;

    private TrialCalendar(string?[] names, double[] starts, double[] ends)
    {
        _names = names;
        _starts = starts;
        _ends = ends;
    }

    /// <summary>One unnamed trial that holds every read, for a study without trials.</summary>
    public static TrialCalendar Always { get; } = new([null], [double.NegativeInfinity], [double.PositiveInfinity]);

    /// <param name="logsHaveZone">Whether the logs' times were converted to UTC; the trials' must be if and only if so.</param>
    public static TrialCalendar From(Table trials, bool logsHaveZone)
    {
        var sorted = trials.OrderBy("start");
        var minutes = sorted.Numbers("minutes");
        var starts = sorted.Texts("start").Select(Seconds).ToArray();
        double[] ends = [.. starts.Zip(minutes, (start, length) => start + 60 * length)];
        var calendar = new TrialCalendar(sorted.Texts("trial"), starts, ends);
        var faults = Enumerable.Range(0, sorted.RowCount).Select(row => calendar.FaultIn(sorted, row, logsHaveZone));
        BadDataException.ThrowIfAny(faults.OfType<Finding>());
        return calendar;
    }

    public string? Name(int trial) => _names[trial];

    /// <summary>The index of the trial under way, or <see cref="Outside"/>.</summary>
    public int TrialAt(double time)
    {
        var trial = LastStarted(time);
        return trial >= 0 && time < _ends[trial] ? trial : Outside;
    }

    public double SecondsToNearestTrial(double time)
    {
        var last = LastStarted(time);
        var sinceLast = last >= 0 ? time - _ends[last] : double.PositiveInfinity;
        var untilNext = last + 1 < _starts.Length ? _starts[last + 1] - time : double.PositiveInfinity;
        return Math.Min(sinceLast, untilNext);
    }

    private static double Seconds(string? time) =>
        DateTimeOffset.TryParse(time, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var parsed)
        && time.Contains('-')
            ? (parsed - DateTimeOffset.UnixEpoch).TotalSeconds
            : double.NaN;

    /// <param name="trials">The table of trials, in the order of their starts.</param>
    private Finding? FaultIn(Table trials, int row, bool logsHaveZone)
    {
        Finding Fault(string rule, string message) => Finding.AtRow(Severity.Error, rule, message, trials, row, "start");

        // The comparison is also false where the start or the length is missing.
        var hasLength = _ends[row] > _starts[row];
        if (_names[row] is null || !hasLength)
        {
            const string Message = "A trial needs a name, a start such as 2024-01-31 14:05:00, and a positive number of minutes.";
            return Fault("incomplete trial", Message);
        }

        if (row == 0 && trials["start"].Text(row)!.EndsWith('Z') != logsHaveZone)
        {
            var withZone = logsHaveZone ? "logs" : "trials";
            var withoutZone = logsHaveZone ? "trials" : "logs";
            var message =
                $"The {withZone} have a time zone but the {withoutZone} have none, "
                + "so they cannot be compared. Give both a time_zone.";
            return Fault("time zone missing", message);
        }

        if (row > 0 && _starts[row] < _ends[row - 1])
        {
            var message =
                $"Trial {_names[row]} starts before trial {_names[row - 1]} ends, "
                + "so a read could belong to either. Check their starts and lengths.";
            return Fault("trials overlap", message);
        }

        return null;
    }

    /// <summary>The last trial that starts at or before the time; −1 if there is none.</summary>
    private int LastStarted(double time)
    {
        // A search that misses gives the complement of the index of the next start.
        var found = Array.BinarySearch(_starts, time);
        return found < 0 ? ~found - 1 : found;
    }
}
