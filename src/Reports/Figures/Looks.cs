using OxyPlot;

namespace Quadrat.Reports.Figures;

/// <summary>One key of a legend, with its label.</summary>
/// <param name="Layers">The layers that use the look; the key shows the marks of them all.</param>
internal sealed record LegendEntry(string Label, Look Look, IReadOnlyList<Layer> Layers);

/// <summary>The colour, dash and marker of every series in a figure, with the legend or colour bar that explains them.</summary>
internal sealed class Looks
{
    /// <summary>From this many on, levels that are numbers take their colours in order from a ramp.</summary>
    private const int FewestOrdered = 4;

    private readonly Figure _figure;
    private readonly LevelSet _colors;
    private readonly LevelSet _dashes;
    private readonly List<string> _labels;
    private readonly Dictionary<string, Look> _byLevel;

    public Looks(Figure figure, Palette palette)
    {
        _figure = figure;
        _colors = new LevelSet(figure.Slices, layer => layer.ColorColumn, figure.Names);
        _dashes = new LevelSet(figure.Slices, layer => layer.Dash == layer.Color ? null : layer.Dash, figure.Names);
        var uncolored = figure.Layers.Where(layer => layer.ColorColumn is null).ToList();
        _labels = [.. uncolored.Select(layer => layer.Label).OfType<string>().Distinct()];
        _byLevel =
            _colors.AreNumbers && _colors.Levels.Count >= FewestOrdered
                ? OrderedLooks()
                : palette.Assign([.. _colors.Levels.Union(_labels)]);

        var heat = uncolored.FindAll(layer => layer.Mark == Mark.Heat);
        var fills = heat.SelectMany(layer => layer.Data.Numbers(layer.Fill!));
        if (heat.Count > 0)
        {
            Ramp = new ColorRamp(fills, figure.Fill);
        }
        else if (IsContinuous)
        {
            Ramp = LevelRamp();
        }

        RampTitle = figure.Names.Of(heat.FirstOrDefault()?.Fill ?? figure.Layers[0].Color ?? "");
    }

    public ColorRamp? Ramp { get; }

    public string RampTitle { get; }

    public IReadOnlyList<LegendEntry> Entries => [.. ColorEntries(), .. LabelEntries(), .. DashEntries()];

    private bool IsContinuous => _colors.AreNumbers && _colors.Levels.Count > Palette.Size;

    public Look Of(Layer layer, int row)
    {
        var standsAlone = _byLevel.Count == 0 && Ramp is null && layer == _figure.Layers[0];
        var plain = standsAlone ? Palette.First : new Look(Palette.Ink, 0);
        var level = _colors.At(layer, row) ?? layer.Label;
        var look = level is null ? plain : LookOf(level);
        return _dashes.At(layer, row) is null ? look : look with { Pattern = _dashes.Rank(layer, row) };
    }

    /// <summary>A row's place in the legend's order, by which series are set side by side and stacked.</summary>
    public (int Color, int Dash) Rank(Layer layer, int row) => (_colors.Rank(layer, row), _dashes.Rank(layer, row));

    public OxyColor FillOf(Layer layer, int row) =>
        layer.ColorColumn is null ? Ramp![layer.Number(layer.Fill, row)] : Of(layer, row).Color;

    private static double ValueOf(string level) => double.TryParse(level, out var value) ? value : double.NaN;

    /// <summary>Where a column sets the dashes, colours do not vary them too.</summary>
    private Look LookOf(string level) => _dashes.Levels.Count > 0 ? _byLevel[level] with { Pattern = 0 } : _byLevel[level];

    private IEnumerable<LegendEntry> ColorEntries() =>
        IsContinuous || _figure.Layers.All(NeedsNoKey)
            ? []
            : _colors.Levels.Select(level => new LegendEntry(_colors.NameOf(level), LookOf(level), _colors.LayersWith(level)));

    private IEnumerable<LegendEntry> LabelEntries() =>
        _labels.Select(label => new LegendEntry(label, LookOf(label), [.. _figure.Layers.Where(layer => layer.Label == label)]));

    private IEnumerable<LegendEntry> DashEntries() =>
        _dashes.Levels.Select(
            (level, rank) => new LegendEntry(_dashes.NameOf(level), new Look(Palette.Grey, rank), _dashes.LayersWith(level))
        );

    /// <summary>A panel's title or an axis may already name each colour.</summary>
    private bool NeedsNoKey(Layer layer) =>
        layer.ColorColumn is not { } color
        || _figure.Facets.Contains(color)
        || (layer.HoldsText(color) && (color == layer.X || color == layer.Y));

    private ColorRamp LevelRamp() => new(_colors.Levels.Select(ValueOf), _figure.Fill, forLines: true);

    /// <summary>A few levels are spread evenly over the ramp; many take their colours by value, to match its bar.</summary>
    private Dictionary<string, Look> OrderedLooks()
    {
        var ramp = LevelRamp();
        var looks = _labels.Index().ToDictionary(label => label.Item, label => new Look(Palette.Ink, label.Index + 1));
        foreach (var (rank, level) in _colors.Levels.Index())
        {
            looks[level] = new Look(IsContinuous ? ramp[ValueOf(level)] : ramp.At(rank / (_colors.Levels.Count - 1.0)), 0);
        }

        return looks;
    }
}
