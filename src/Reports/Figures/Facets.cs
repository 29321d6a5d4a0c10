namespace Quadrat.Reports.Figures;

/// <summary>The rows that belong in one panel.</summary>
/// <param name="Title">Markdown; empty without facets.</param>
/// <param name="Cell">The panel's place in the full grid of levels, counted along the rows.</param>
internal sealed record Facet(string Title, int Cell, IReadOnlyList<Slice> Slices);

/// <summary>Splits a figure's rows into panels by the levels of its facets' columns.</summary>
internal sealed class Facets(Figure figure)
{
    private readonly List<LevelSet> _levels =
    [
        .. figure.Facets.Select(column => new LevelSet(
            figure.Slices,
            layer => layer.Data.Has(column) ? column : null,
            figure.Names
        )),
    ];

    /// <summary>The number of panels in a row that two facets ask for.</summary>
    public int? GridColumns => _levels.Count > 1 ? _levels[^1].Levels.Count : null;

    /// <summary>A layer that lacks a facet's column joins the others' panels, but makes none by itself.</summary>
    public IEnumerable<Facet> Split()
    {
        var layers = figure
            .Slices.Select(slice => (slice.Layer, Rows: slice.Rows.ToLookup(row => CellOf(slice.Layer, row))))
            .ToList();
        var cells = layers.Where(layer => figure.Facets.All(layer.Layer.Data.Has)).SelectMany(layer => layer.Rows);
        foreach (var cell in cells.Select(rows => rows.Key).Distinct().Order())
        {
            var ranks = RanksOf(cell);
            var slices = layers.Select(layer => new Slice(layer.Layer, [.. layer.Rows[CellSeenBy(layer.Layer, ranks)]]));
            yield return new Facet(TitleOf(ranks), cell, [.. slices.Where(slice => slice.Rows.Count > 0)]);
        }
    }

    private int CellOf(Layer layer, int row) => Cell(facet => _levels[facet].Rank(layer, row));

    private int CellSeenBy(Layer layer, int[] ranks) => Cell(facet => layer.Data.Has(figure.Facets[facet]) ? ranks[facet] : 0);

    /// <summary>Numbers the grid as digits do, with the last facet changing fastest.</summary>
    private int Cell(Func<int, int> rankIn)
    {
        var cell = 0;
        for (var facet = 0; facet < _levels.Count; facet++)
        {
            cell = (cell * _levels[facet].Levels.Count) + rankIn(facet);
        }

        return cell;
    }

    private int[] RanksOf(int cell)
    {
        var ranks = new int[_levels.Count];
        for (var facet = ranks.Length - 1; facet >= 0; facet--)
        {
            var levels = _levels[facet].Levels.Count;
            ranks[facet] = cell % levels;
            cell /= levels;
        }

        return ranks;
    }

    private string TitleOf(int[] ranks) =>
        string.Join(
            ", ",
            _levels.Select(
                (levels, facet) => figure.Names.Title(figure.Facets[facet], levels.Levels[ranks[facet]], levels.AreNumbers)
            )
        );
}
