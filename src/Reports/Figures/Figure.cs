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

    /// <summary>From the node in x to the node in y. A figure of these is a graph, with no axes.</summary>
    Arrow,
}

/// <summary>How an axis places and labels its values.</summary>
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

    public IReadOnlyList<Slice> Slices =>
        [.. Layers.Select(layer => new Slice(layer, [.. Enumerable.Range(0, layer.Data.RowCount)]))];

    /// <summary>The columns that the figure draws from each of its tables.</summary>
    public IEnumerable<Table> Tables() =>
        from layer in Layers
        group layer.Columns by layer.Data into used
        select used.Key.Select(Facets.Where(used.Key.Has).Concat(used.SelectMany(columns => columns)));
}

/// <summary>What a template asks of one axis.</summary>
/// <param name="Lines">Where reference lines cross the axis.</param>
/// <param name="Free">Whether each panel has its own range.</param>
internal sealed record AxisSettings(
    string Title,
    ScaleType Type,
    double? Min,
    double? Max,
    IReadOnlyList<double> Lines,
    bool Free
);

/// <summary>What a template asks of the colour bar. A limit that is null follows the data.</summary>
internal sealed record FillLimits(double? Min, double? Mid, double? Max, ScaleType Type = ScaleType.Linear);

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

    public IEnumerable<string> Columns =>
        new[] { Color, Dash, Group, X, XLower, XUpper, Y, Lower, Upper, Fill, Size, Text }.OfType<string>();

    public bool IsLine => Mark is Mark.Line or Mark.Path or Mark.Step or Mark.Arrow;

    /// <summary>The column whose levels take colours; for cells, only if they hold categories.</summary>
    public string? ColorColumn =>
        Mark switch
        {
            Mark.Heat => HoldsText(Fill!) ? Fill : null,
            _ => Color,
        };

    public bool HoldsText(string column) => Data[column] is TextColumn { Levels.Count: > 0 };

    public string? Level(string? column, int row) => column is null ? null : LevelNames.LevelOf(Data[column], row);

    public double Number(string? column, int row) =>
        column is not null && Data[column] is NumberColumn numbers ? numbers.Values[row] : double.NaN;
}

/// <summary>Some of a layer's rows: those in one panel, or all of them.</summary>
internal sealed record Slice(Layer Layer, IReadOnlyList<int> Rows);
