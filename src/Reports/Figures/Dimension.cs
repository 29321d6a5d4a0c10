using Quadrat.Core.Tables;
using Quadrat.Reports.Text;

namespace Quadrat.Reports.Figures;

/// <summary>Places cells along one axis: numbers as they are or by their logarithm, and categories one unit apart.</summary>
internal sealed class Dimension
{
    private readonly Func<Layer, string> _columnOf;
    private readonly LevelSet? _categories;
    private readonly int _direction;

    public Dimension(
        AxisSettings settings,
        IReadOnlyList<Slice> slices,
        Func<Layer, string> columnOf,
        LevelNames names,
        bool vertical
    )
    {
        var holdsText = slices.Any(slice => slice.Layer.HoldsText(columnOf(slice.Layer)));
        _columnOf = columnOf;
        Settings = holdsText ? settings with { Type = ScaleType.Category } : settings;
        IsWhole = slices.All(slice => slice.Layer.Data[columnOf(slice.Layer)].Type == ColumnType.Integer);

        // Names read from the top down, while numbers still rise upwards.
        _direction = vertical && holdsText ? -1 : 1;
        if (IsCategorical)
        {
            _categories = new LevelSet(slices, columnOf, names);
            Categories = [.. _categories.Levels.Select((level, rank) => new Tick(_direction * rank, _categories.NameOf(level)))];
        }
    }

    public AxisSettings Settings { get; }

    public bool IsCategorical => Settings.Type == ScaleType.Category;

    /// <summary>Whether the axis holds whole numbers, such as years, and so has no ticks between them.</summary>
    public bool IsWhole { get; }

    public IReadOnlyList<Tick> Categories { get; } = [];

    public double Place(Layer layer, int row) =>
        _categories is null ? Place(layer.Number(_columnOf(layer), row)) : _direction * _categories.Rank(layer, row);

    /// <summary>NaN for a number that has no place on the axis.</summary>
    public double Place(double value) => double.IsFinite(Bound(value)) ? Bound(value) : double.NaN;

    /// <summary>The end of an interval, which may be infinitely far off.</summary>
    public double Bound(double value) => Settings.Type == ScaleType.Log ? Math.Log10(Math.Max(value, 0)) : value;

    /// <summary>Whether a row has a value that the axis cannot show.</summary>
    public bool Loses(Layer layer, int row) => double.IsNaN(Place(layer, row)) && !layer.Data[_columnOf(layer)].IsMissing(row);
}
