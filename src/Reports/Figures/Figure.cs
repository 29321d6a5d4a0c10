using Quadrat.Core.Tables;
using Quadrat.Reports.Text;

namespace Quadrat.Reports.Figures;

/// <summary>In the order of drawing, so that fills lie under points and points under lines.</summary>
internal enum Mark
{
    Heat,
    Area,
    Polygon,
    Bar,
    Point,
    Step,
    Path,
    Line,
    Text,
}

internal enum ScaleType
{
    Linear,
    Log,
    Percent,
    Category,
}

/// <summary>A figure as a template asks for it. Its captions, titles and labels are Markdown.</summary>
internal sealed record Figure(string Name, IReadOnlyList<Layer> Layers, AxisSettings X, AxisSettings Y, LevelNames Names)
{
    public string Caption { get; init; } = "";

    public string Legend { get; init; } = "";

    public IReadOnlyList<string> Facets { get; init; } = [];

    public int? Columns { get; init; }

    public double? Aspect { get; init; }

    public bool Diagonal { get; init; }

    public FillLimits Fill { get; init; } = new(null, null, null);

    /// <summary>The columns that the figure draws from each of its tables.</summary>
    public IEnumerable<Table> Tables() => Layers.Where(layer => layer.Data.RowCount > 0).GroupBy(layer => layer.Data)
        .Select(layers => layers.Key.Select(Facets.Where(layers.Key.Has).Concat(layers.SelectMany(layer => layer.Columns))));
}

/// <param name="Lines">Where reference lines cross the axis.</param>
/// <param name="Free">Whether each panel has its own range.</param>
internal sealed record AxisSettings(string Title, ScaleType Type, double? Min, double? Max, IReadOnlyList<double> Lines, bool Free);

internal sealed record FillLimits(double? Min, double? Mid, double? Max, bool Percent = false);

/// <summary>One kind of mark, with the columns of <paramref name="Data"/> that place it and set its look.</summary>
internal sealed record Layer(Table Data, Mark Mark, string X, string Y)
{
    public string? Lower { get; init; }

    public string? Upper { get; init; }

    public string? XLower { get; init; }

    public string? XUpper { get; init; }

    public string? Color { get; init; }

    public string? Dash { get; init; }

    public string? Group { get; init; }

    public string? Fill { get; init; }

    public string? Size { get; init; }

    public string? Text { get; init; }

    /// <summary>The legend's entry where no column gives the colour.</summary>
    public string? Label { get; init; }

    public bool Stack { get; init; }

    public double? Opacity { get; init; }

    public IEnumerable<string> Columns => new[] { Color, Dash, Group, X, XLower, XUpper, Y, Lower, Upper, Fill, Size, Text }.OfType<string>();

    public bool IsLine => Mark is Mark.Line or Mark.Path or Mark.Step;

    public string? Level(string? column, int row) => column is null ? null : LevelNames.LevelOf(Data[column], row);

    public double Number(string? column, int row) => column is not null && Data[column] is NumberColumn numbers ? numbers.Values[row] : double.NaN;
}
