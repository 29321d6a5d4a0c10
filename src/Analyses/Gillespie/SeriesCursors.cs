using Quadrat.Analyses.Dynamics;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Gillespie;

/// <summary>Keeps in each lane the cubic that each series follows at that lane's time, so that a step looks nothing up.</summary>
internal sealed class SeriesCursors(EventSystem system, LaneProgram program)
{
    private readonly (TimeSeries Series, ArraySegment<double>[] Columns)[] _cursors =
    [
        .. system.SeriesInRates.Select(name =>
            (system.Series[name], Array.ConvertAll(Lane.Segment(name), cell => program[cell.Name]))
        ),
    ];

    /// <summary>Gives the time up to which the lane's cubics hold, which is at most the end of the simulation.</summary>
    public double MoveTo(int lane, double time)
    {
        var holdsUntil = system.Until;
        foreach (var (series, columns) in _cursors)
        {
            var (start, end, c0, c1, c2, c3) = series.SegmentAt(time);
            columns[0][lane] = start;
            columns[1][lane] = c0;
            columns[2][lane] = c1;
            columns[3][lane] = c2;
            columns[4][lane] = c3;
            holdsUntil = Math.Min(holdsUntil, end);
        }

        return holdsUntil;
    }
}
