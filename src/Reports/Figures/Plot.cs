using Quadrat.Core.Tables;

namespace Quadrat.Reports.Figures;

/// <param name="Title">Markdown; empty without facets.</param>
/// <param name="Cell">The panel's place in a grid of two facets, counted along the rows.</param>
internal sealed record Panel(string Title, int Cell, IReadOnlyList<Trace> Traces, Scale X, Scale Y);

/// <summary>A figure's rows sorted into panels and series, in axis units: all that does not depend on the page's width.</summary>
internal sealed class Plot
{
    private const int MostPanels = 60;

    public Plot(Figure figure, Palette palette)
    {
        Figure = figure with { Layers = [.. figure.Layers.Where(layer => layer.Data.RowCount > 0)] };
        if (Figure.Layers.Count == 0)
        {
            return;
        }

        Looks = new Looks(Figure, palette);
        var all = Slices([]);
        var (sharedX, sharedY) = (Across(all), Up(all));
        var drafts = (
            from cell in Cells().Index()
            let slices = Slices(cell.Item)
            where slices.Any(slice => Figure.Facets.All(slice.Layer.Data.Has)) || Figure.Layers.All(layer => !Figure.Facets.All(layer.Data.Has))
            let x = figure.X.Free ? Across(slices) : sharedX
            let y = figure.Y.Free ? Up(slices) : sharedY
            let traces = slices.SelectMany(slice => new Tracing(slice, x, y, Looks).Traces()).ToList()
            where traces.Any(trace => trace.Data.Any(datum => datum.IsDrawn))
            select (Title: string.Join(", ", cell.Item.Select(level => level.Name)), Cell: cell.Index, traces, x, y)).ToList();

        var every = drafts.Take(MostPanels).SelectMany(draft => draft.traces).ToList();
        var (commonX, commonY) = (new Lazy<Scale>(() => Scale.Across(sharedX, every)), new Lazy<Scale>(() => Scale.Up(sharedY, every)));
        Panels = [.. drafts.Take(MostPanels).Select(draft => new Panel(
            draft.Title, draft.Cell, draft.traces,
            figure.X.Free ? Scale.Across(draft.x, draft.traces) : commonX.Value,
            figure.Y.Free ? Scale.Up(draft.y, draft.traces) : commonY.Value))];
        Omissions = Undrawn(all, sharedX, sharedY) + (drafts.Count > MostPanels ? $" The first {MostPanels} of {drafts.Count} panels are shown." : "");
    }

    public Figure Figure { get; }

    public Looks Looks { get; } = null!;

    /// <summary>Only those with something to draw.</summary>
    public IReadOnlyList<Panel> Panels { get; } = [];

    /// <summary>A sentence for the caption about what is left out, if anything is.</summary>
    public string Omissions { get; } = "";

    /// <summary>The number of columns that two facets ask for.</summary>
    public int? GridColumns => Figure.Facets.Count > 1 ? Levels(Figure.Facets[^1]).Count : null;

    /// <summary>A missing value is an expected gap, but a value that an axis cannot show would vanish unnoticed.</summary>
    private static string Undrawn(List<Slice> slices, Dimension x, Dimension y) => slices.Sum(slice => slice.Rows.Count(row =>
        double.IsNaN(x.Place(slice.Layer, row) + y.Place(slice.Layer, row))
        && !slice.Layer.Data[slice.Layer.X].IsMissing(row) && !slice.Layer.Data[slice.Layer.Y].IsMissing(row))) switch
    {
        0 => "",
        var count => $" {count:N0} {(count == 1 ? "row is" : "rows are")} not drawn: infinite, or not above zero on a log axis.",
    };

    private Dimension Across(IReadOnlyList<Slice> slices) => new(Figure.X, slices, layer => layer.X, Figure.Names, downwards: false);

    private Dimension Up(IReadOnlyList<Slice> slices) =>
        new(Figure.Y, slices, layer => layer.Y, Figure.Names, downwards: slices.Any(slice => slice.Layer.Data[slice.Layer.Y] is TextColumn));

    private IEnumerable<FacetLevel[]> Cells() => Figure.Facets.Select(Levels).Aggregate(
        (IEnumerable<FacetLevel[]>)[[]], (cells, levels) => cells.SelectMany(cell => levels.Select(FacetLevel[] (level) => [.. cell, level])));

    private List<FacetLevel> Levels(string facet)
    {
        var layers = Figure.Layers.Where(layer => layer.Data.Has(facet)).ToList();
        var numeric = layers.All(layer => layer.Data[facet] is NumberColumn);
        var levels = layers.SelectMany(layer => Enumerable.Range(0, layer.Data.RowCount).Select(row => layer.Level(facet, row)!));
        return [.. Figure.Names.InOrder(levels, numeric).Select(level => new FacetLevel(facet, level, Figure.Names.Title(facet, level, numeric)))];
    }

    private List<Slice> Slices(FacetLevel[] cell) =>
    [
        .. Figure.Layers
            .Select(layer => new Slice(layer, [.. Enumerable.Range(0, layer.Data.RowCount)
                .Where(row => cell.All(level => !layer.Data.Has(level.Column) || layer.Level(level.Column, row) == level.Level))]))
            .Where(slice => slice.Rows.Count > 0),
    ];

    private sealed record FacetLevel(string Column, string Level, string Name);
}
