using Quadrat.Core.Configuration;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Predictions;

/// <summary>Columns to predict at in every combination, each a list of values or <c>{ from, to, by }</c>.</summary>
internal sealed class Grid
{
    private const int MostSteps = 100_000;

    private readonly List<Column> _axes;
    private readonly Settings _stage;
    private readonly string _key;

    public Grid(Settings stage, string key)
    {
        _stage = stage;
        _key = key;
        var axes = stage.Section(key);
        _axes = [.. axes.Keys.Select(name => Axis(axes, name))];
        foreach (var empty in _axes.Where(axis => axis.Length == 0))
        {
            axes.Reject(empty.Name, "Give at least one value.");
        }
    }

    public IReadOnlyList<string> Columns => _axes.ConvertAll(axis => axis.Name);

    /// <summary>
    /// Each given row, or one empty row, with every combination of the grid; the last column varies fastest. A column of the grid
    /// replaces a given one of its name.
    /// </summary>
    public (Table Rows, int Count) Cross(Table? given, int mostRows)
    {
        var rows = given ?? new Table();
        var count = given?.RowCount ?? 1;
        if (_axes.Aggregate((double)count, (product, axis) => product * axis.Length) > mostRows)
        {
            throw _stage.Mistake(_key, $"That makes over {mostRows:N0} rows to predict at. Use fewer values.");
        }

        foreach (var axis in _axes)
        {
            count *= axis.Length;
            var combinations = Enumerable.Range(0, count);
            rows = rows.Take(combinations.Select(row => row / axis.Length))
                .With(axis.Take([.. combinations.Select(row => row % axis.Length)]));
        }

        return (rows, count);
    }

    private static Column Axis(Settings axes, string name)
    {
        if (!axes.IsSection(name))
        {
            return axes.Find(name) is { Value: string } or { Items: [{ Value: string }, ..] }
                ? new TextColumn(name, axes.Texts(name))
                : Numbers(name, [.. axes.Numbers(name)]);
        }

        var range = axes.Section(name);
        var from = range.Number("from", min: double.MinValue, max: double.MaxValue);
        var to = range.Number("to", min: from, max: double.MaxValue);
        var by = range.Number("by", 1, min: Math.Max(double.Epsilon, (to - from) / MostSteps));

        // The margin keeps the last step where the division falls a rounding error short.
        var steps = (int)Math.Min(MostSteps, (to - from) / by + 1e-9);
        return Numbers(name, [.. Enumerable.Range(0, steps + 1).Select(step => double.Parse($"{from + step * by:G15}"))]);
    }

    private static NumberColumn Numbers(string name, double[] values) =>
        new(name, values, Array.TrueForAll(values, double.IsInteger));
}
