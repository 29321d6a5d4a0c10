using Quadrat.Core.Tables;
using Quadrat.Reports.Text;

namespace Quadrat.Reports.Figures;

/// <summary>Some of a layer's rows: those in one panel, or all of them.</summary>
internal sealed record Slice(Layer Layer, IReadOnlyList<int> Rows);

/// <summary>Places cells along one axis: numbers as they are or by their logarithm, and categories one unit apart.</summary>
internal sealed class Dimension
{
    private readonly Func<Layer, string> _columnOf;
    private readonly Dictionary<string, double> _places = [];

    /// <param name="downwards">Whether categories run against the axis, so that the first is at the top.</param>
    public Dimension(AxisSettings settings, IReadOnlyList<Slice> slices, Func<Layer, string> columnOf, LevelNames names, bool downwards)
    {
        _columnOf = columnOf;
        var columns = slices.Select(slice => slice.Layer.Data[columnOf(slice.Layer)]).ToList();
        var numeric = !columns.Any(column => column is TextColumn { Levels.Count: > 0 });
        Settings = numeric ? settings : settings with { Type = ScaleType.Category };
        IsWhole = columns.All(column => column.Type == ColumnType.Integer);
        if (IsCategorical)
        {
            var levels = names.InOrder(slices.SelectMany(slice => slice.Rows.Select(row => Level(slice.Layer, row))), numeric);
            _places = levels.Index().ToDictionary(level => level.Item, level => downwards ? -level.Index : (double)level.Index);
            Categories = [.. levels.Select(level => new Tick(_places[level], names.Of(level, numeric)))];
        }
    }

    public AxisSettings Settings { get; }

    public bool IsCategorical => Settings.Type == ScaleType.Category;

    /// <summary>Whether the axis holds whole numbers, such as years, and so has no ticks between them.</summary>
    public bool IsWhole { get; }

    public IReadOnlyList<Tick> Categories { get; } = [];

    public double Place(Layer layer, int row) => IsCategorical ? _places[Level(layer, row)] : Place(layer.Number(_columnOf(layer), row));

    /// <summary>NaN for a number that has no place on the axis.</summary>
    public double Place(double value) => Bound(value) is var place && double.IsFinite(place) ? place : double.NaN;

    /// <summary>The end of an interval, which may be infinitely far off.</summary>
    public double Bound(double value) => Settings.Type == ScaleType.Log ? Math.Log10(Math.Max(value, 0)) : value;

    private string Level(Layer layer, int row) => layer.Level(_columnOf(layer), row)!;
}
