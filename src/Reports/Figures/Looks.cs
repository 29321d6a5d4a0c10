using OxyPlot;
using Quadrat.Core.Tables;
using Quadrat.Reports.Text;

namespace Quadrat.Reports.Figures;

/// <param name="Layers">The layers that use the look; the key shows the marks of them all.</param>
internal sealed record LegendEntry(string Label, Look Look, IReadOnlyList<Layer> Layers);

/// <summary>The colour, dash and marker of every series in a figure, with the legend or colour bar that explains them.</summary>
internal sealed class Looks
{
    private const int FewestOrdered = 4;

    private readonly Figure _figure;
    private readonly Dictionary<string, Look> _colors;
    private readonly List<string> _colorLevels;
    private readonly List<string> _dashLevels;

    public Looks(Figure figure, Palette palette)
    {
        _figure = figure;
        (_colorLevels, var numeric) = Levels(ColorColumn);
        (_dashLevels, var numericDashes) = Levels(DashColumn);
        var labels = figure.Layers.Where(layer => ColorColumn(layer) is null).Select(layer => layer.Label).OfType<string>().Distinct().ToList();
        var ordered = numeric && _colorLevels.Count >= FewestOrdered;
        _colors = ordered ? OrderedLooks(labels) : palette.Assign([.. _colorLevels, .. labels]);

        var heat = figure.Layers.Where(layer => layer.Mark == Mark.Heat && ColorColumn(layer) is null).ToList();
        var byRamp = ordered && _colorLevels.Count > Palette.Size;
        Ramp = heat.Count > 0 ? new ColorRamp(heat.SelectMany(layer => layer.Data.Numbers(layer.Fill!)), figure.Fill) : byRamp ? LevelRamp() : null;
        RampTitle = figure.Names.Of(heat.FirstOrDefault()?.Fill ?? figure.Layers[0].Color ?? "");
        var explained = byRamp || figure.Layers.All(layer => ColorColumn(layer) is not { } color || NamedElsewhere(layer, color));
        Entries =
        [
            .. (explained ? [] : _colorLevels).Select(level => Entry(figure.Names.Of(level, numeric), ColorLook(level), ColorColumn, level)),
            .. labels.Select(label => new LegendEntry(label, ColorLook(label), [.. figure.Layers.Where(layer => layer.Label == label)])),
            .. _dashLevels.Select((level, i) => Entry(figure.Names.Of(level, numericDashes), new Look(Palette.Grey, i), DashColumn, level)),
        ];
    }

    public IReadOnlyList<LegendEntry> Entries { get; }

    public ColorRamp? Ramp { get; }

    public string RampTitle { get; }

    public Look Of(Layer layer, int row)
    {
        var plain = _colors.Count == 0 && Ramp is null && layer == _figure.Layers[0] ? Palette.First : new Look(Palette.Ink, 0);
        var look = (layer.Level(ColorColumn(layer), row) ?? layer.Label) is { } level ? ColorLook(level) : plain;
        return layer.Level(DashColumn(layer), row) is { } dash ? look with { Pattern = _dashLevels.IndexOf(dash) } : look;
    }

    /// <summary>A row's place in the legend's order, by which series are dodged and stacked.</summary>
    public (int Color, int Dash) Rank(Layer layer, int row) =>
        (_colorLevels.IndexOf(layer.Level(ColorColumn(layer), row)!), _dashLevels.IndexOf(layer.Level(DashColumn(layer), row)!));

    public OxyColor FillOf(Layer layer, int row) => ColorColumn(layer) is null ? Ramp![layer.Number(layer.Fill, row)] : Of(layer, row).Color;

    public static string? ColorColumn(Layer layer) =>
        layer.Mark != Mark.Heat ? layer.Color : layer.Data[layer.Fill!] is TextColumn { Levels.Count: > 0 } ? layer.Fill : null;

    private static string? DashColumn(Layer layer) => layer.Dash == layer.Color ? null : layer.Dash;

    private bool NamedElsewhere(Layer layer, string color) =>
        _figure.Facets.Contains(color) || (layer.Data[color] is TextColumn && (color == layer.X || color == layer.Y));

    /// <summary>Where a column sets the dashes, colours do not vary them too.</summary>
    private Look ColorLook(string level) => _dashLevels.Count > 0 ? _colors[level] with { Pattern = 0 } : _colors[level];

    private (List<string> Levels, bool Numeric) Levels(Func<Layer, string?> columnOf)
    {
        var columns = _figure.Layers.Where(layer => columnOf(layer) is not null).Select(layer => layer.Data[columnOf(layer)!]).ToList();
        var numeric = columns.All(column => column is NumberColumn);
        return (_figure.Names.InOrder(columns.SelectMany(LevelsOf), numeric), numeric);
    }

    private static IEnumerable<string> LevelsOf(Column column) => Enumerable.Range(0, column.Length).Select(row => LevelNames.LevelOf(column, row));

    private LegendEntry Entry(string label, Look look, Func<Layer, string?> columnOf, string level) =>
        new(label, look, [.. _figure.Layers.Where(layer => columnOf(layer) is { } column && LevelsOf(layer.Data[column]).Contains(level))]);

    private static double ValueOf(string level) => double.TryParse(level, out var value) ? value : double.NaN;

    private ColorRamp LevelRamp() => new(_colorLevels.Select(ValueOf), _figure.Fill, forLines: true);

    /// <summary>A few levels are spread evenly over the ramp; many take their colours by value, to match its bar.</summary>
    private Dictionary<string, Look> OrderedLooks(IEnumerable<string> labels)
    {
        var (ramp, count) = (LevelRamp(), _colorLevels.Count);
        return _colorLevels.Select((level, i) => (level, count > Palette.Size ? new Look(ramp[ValueOf(level)], 0) : new Look(ramp.At(i / (count - 1.0)), 0)))
            .Concat(labels.Except(_colorLevels).Select((label, i) => (label, new Look(Palette.Ink, i + 1))))
            .ToDictionary();
    }
}
