using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;

namespace Quadrat.Analyses.Dynamics;

/// <summary>Where a time series comes from: two columns of another stage's table.</summary>
internal sealed class SeriesInput(string name, Settings settings)
{
    private readonly string _table = settings.Text("data");
    private readonly string _time = settings.Text("time");
    private readonly string _value = settings.Text("value");
    private readonly string _interpolation = settings.Choice("interpolation", TimeSeries.Interpolations, "spline");

    /// <summary>Declares the tables, and gives a function that loads them as curves that cover the times from 0 on.</summary>
    public static Func<IStageRun, Dictionary<string, TimeSeries>> Declare(
        IReadOnlyList<SeriesInput> series,
        IInputPlanner planner,
        double until
    )
    {
        var tables = series.Select(one => one.Declare(planner)).ToList();
        return run => series.Zip(tables, (one, table) => one.Load(run, table, until)).ToDictionary();
    }

    private TableInput Declare(IInputPlanner planner) =>
        planner.Table(_table, settings, "data", TableViews.Canonical(_time, _value));

    private KeyValuePair<string, TimeSeries> Load(IStageRun run, TableInput input, double until)
    {
        var table = run.Read(input);
        var readings = table
            .Numbers(_time)
            .Zip(table.Numbers(_value), (time, value) => (Time: time, Value: value))
            .Where(reading => double.IsFinite(reading.Time + reading.Value))
            .ToList();
        var times = readings.Select(reading => reading.Time).ToArray();
        if (times.GroupBy(time => time).FirstOrDefault(alike => alike.Count() > 1) is { } repeated)
        {
            throw Refusal($"has two readings at {_time} = {repeated.Key}. Keep one, or average them in an sql stage.");
        }

        if (times.Length < 2 || times[0] > 0 || times[^1] < until)
        {
            var covered = times.Length == 0 ? "has no readings" : $"runs from {_time} = {times[0]} to {times[^1]}";
            throw Refusal($"{covered}, but the simulation runs from 0 to {until}. Add readings, shift the times or stop sooner.");
        }

        return new(name, new TimeSeries(times, [.. readings.Select(reading => reading.Value)], _interpolation));
    }

    private BadDataException Refusal(string problem) => new("unusable series", $"The series \"{name}\" in {_table} {problem}");
}
