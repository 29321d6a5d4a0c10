using Quadrat.Core.Configuration;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses;

/// <summary>The midpoints of a grid's cells over named ranges, such as <c>x = { from = 0, to = 1, cells = 50 }</c>.</summary>
internal sealed record ParameterGrid(IReadOnlyList<string> Names, IReadOnlyList<double[]> Points)
{
    private const int MostPoints = 250_000;

    /// <param name="cells">The number of cells of an axis that does not give its own.</param>
    public static ParameterGrid Read(Settings settings, string key, int? cells = null)
    {
        var section = settings.Section(key);
        var axes = section.Keys.Select(name => Midpoints(section.Section(name), cells)).ToList();
        var size = axes.Aggregate(1.0, (product, axis) => product * axis.Length);
        if (size > MostPoints)
        {
            settings.Reject(key, $"The grid has {size:N0} cells. Give at most {MostPoints:N0}.");
            return new ParameterGrid([], []);
        }

        List<double[]> points =
        [
            [],
        ];
        foreach (var axis in axes)
        {
            points = [.. points.SelectMany(point => axis.Select(double[] (value) => [.. point, value]))];
        }

        return new ParameterGrid(section.Keys, points);
    }

    /// <summary>A column for each axis, with a row for each of the given points.</summary>
    public IEnumerable<Column> Columns(IReadOnlyList<int> points) =>
        Names.Select((name, axis) => new NumberColumn(name, points.Select(point => Points[point][axis]).ToArray()));

    private static double[] Midpoints(Settings axis, int? cells)
    {
        var from = axis.Number("from");
        var to = axis.Number("to");
        var count = axis.Integer("cells", cells, min: 1, max: MostPoints);
        return [.. Enumerable.Range(0, count).Select(cell => from + ((to - from) * ((2 * cell) + 1) / (2 * count)))];
    }
}
