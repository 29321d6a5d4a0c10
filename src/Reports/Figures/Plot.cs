using OxyPlot;

namespace Quadrat.Reports.Figures;

/// <summary>One facet's series, with the scales on which they are drawn.</summary>
internal sealed record Panel(Facet Facet, IReadOnlyList<Trace> Traces, Scale X, Scale Y)
{
    /// <summary>The point, or one as far in its direction as can be drawn.</summary>
    public DataPoint Near(double x, double y) => new(X.Clamp(x), Y.Clamp(y));
}

/// <summary>A figure's rows sorted into panels and series, in axis units: all that does not depend on the page's width.</summary>
internal sealed class Plot
{
    private const int MostPanels = 60;

    private readonly Dimension _x;
    private readonly Dimension _y;

    /// <param name="figure">With at least one layer, and rows in each.</param>
    public Plot(Figure figure, Palette palette)
    {
        Figure = figure;
        Looks = new Looks(figure, palette);
        _x = Across(figure.Slices);
        _y = Up(figure.Slices);
        var facets = new Facets(figure);
        var panels = facets.Split().Select(Draft).OfType<Panel>().ToList();
        GridColumns = facets.GridColumns;
        Panels = ShareScales([.. panels.Take(MostPanels)]);
        Omissions =
            UndrawnRows() + (panels.Count > MostPanels ? $" The first {MostPanels} of {panels.Count} panels are shown." : "");
    }

    public Figure Figure { get; }

    public Looks Looks { get; }

    /// <summary>Only those with something to draw.</summary>
    public IReadOnlyList<Panel> Panels { get; }

    public int? GridColumns { get; }

    /// <summary>Sentences for the caption about what is left out, if anything is.</summary>
    public string Omissions { get; }

    private Dimension Across(IReadOnlyList<Slice> slices) =>
        new(Figure.X, slices, layer => layer.X, Figure.Names, vertical: false);

    private Dimension Up(IReadOnlyList<Slice> slices) => new(Figure.Y, slices, layer => layer.Y, Figure.Names, vertical: true);

    /// <summary>A panel on scales of its own, or null if it would be empty.</summary>
    private Panel? Draft(Facet facet)
    {
        var x = Figure.X.Free ? Across(facet.Slices) : _x;
        var y = Figure.Y.Free ? Up(facet.Slices) : _y;
        var traces = facet.Slices.SelectMany(slice => new Tracing(slice, x, y, Looks).Traces()).ToList();
        return traces.Any(trace => trace.Drawn.Any())
            ? new Panel(facet, traces, Scale.Across(x, traces), Scale.Up(y, traces))
            : null;
    }

    private List<Panel> ShareScales(List<Panel> panels)
    {
        var traces = panels.SelectMany(panel => panel.Traces).ToList();
        var x = Figure.X.Free || panels.Count < 2 ? null : Scale.Across(_x, traces);
        var y = Figure.Y.Free || panels.Count < 2 ? null : Scale.Up(_y, traces);
        return panels.ConvertAll(panel => panel with { X = x ?? panel.X, Y = y ?? panel.Y });
    }

    /// <summary>A missing value is an expected gap, but a value that an axis cannot show would vanish unnoticed.</summary>
    private string UndrawnRows()
    {
        var count = Figure.Slices.Sum(slice => slice.Rows.Count(row => _x.Loses(slice.Layer, row) || _y.Loses(slice.Layer, row)));
        var rows = count == 1 ? "1 row is" : $"{count:N0} rows are";
        return count == 0 ? "" : $" {rows} not drawn: infinite, or not above zero on a log axis.";
    }
}
