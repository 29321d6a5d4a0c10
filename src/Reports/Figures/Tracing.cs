namespace Quadrat.Reports.Figures;

/// <summary>Splits a layer's rows into series and places them: side by side on categories, stacked, or as cells.</summary>
internal sealed class Tracing(Slice slice, Dimension x, Dimension y, Looks looks)
{
    private const double BarShare = 0.8;
    private const double PointShare = 0.62;

    private readonly Layer _layer = slice.Layer;
    private readonly bool _horizontal = y.IsCategorical && !x.IsCategorical && slice.Layer.Mark != Mark.Heat;
    private readonly Dictionary<(double Place, bool Negative), double> _stacked = [];

    /// <summary>The axis that the series runs along; the other holds its values.</summary>
    private Dimension Along => _horizontal ? y : x;

    private Dimension Value => _horizontal ? x : y;

    public IReadOnlyList<Trace> Traces()
    {
        if (_layer.Mark == Mark.Heat)
        {
            return [Cells()];
        }

        var series = slice.Rows.GroupBy(row => (Rank: looks.Rank(_layer, row), Group: _layer.Level(_layer.Group, row)))
            .OrderBy(rows => rows.Key.Rank).ToList();
        var slots = Dodges() ? series.Select(rows => rows.Key.Rank).Distinct().ToList() : [];
        var width = (_layer.Mark == Mark.Bar ? BarShare : PointShare) * Spacing() / Math.Max(1, slots.Count);
        return [.. series.Select(rows =>
        {
            var shift = slots.Count == 0 ? 0 : (slots.IndexOf(rows.Key.Rank) - ((slots.Count - 1) / 2.0)) * (_horizontal ? -width : width);
            var data = rows.Select(row => Place(row, shift, width));
            data = _layer.Mark is Mark.Line or Mark.Step or Mark.Area ? data.OrderBy(datum => datum.X) : data;
            return new Trace(_layer, looks.Of(_layer, rows.First()), [.. data.Select(datum => _horizontal ? datum.Transposed() : datum)]);
        })];
    }

    private bool Dodges() => !_layer.Stack && (Along.IsCategorical || _layer.Mark == Mark.Bar)
        && slice.Rows.GroupBy(row => Along.Place(_layer, row)).Any(rows => rows.DistinctBy(row => looks.Rank(_layer, row)).Count() > 1);

    private double Spacing()
    {
        var places = Places(Along);
        return Along.IsCategorical ? 1 : places.Skip(1).Zip(places, (next, place) => next - place).DefaultIfEmpty(1).Min();
    }

    /// <summary>The row as if the figure were upright.</summary>
    private Datum Place(int row, double shift, double width)
    {
        var place = Along.Place(_layer, row) + shift;
        var (own, across) = (Interval(Value, _layer.Lower, _layer.Upper, row), Interval(x, _layer.XLower, _layer.XUpper, row));
        var datum = _horizontal
            ? new Datum(row, place, Value.Place(_layer, row), Extent.None, own.Exists ? own : across)
            : new Datum(row, place, Value.Place(_layer, row), across, own);
        if (_layer.Mark is not (Mark.Bar or Mark.Area) || !datum.IsDrawn)
        {
            return datum;
        }

        var height = _layer.Number(_horizontal ? _layer.X : _layer.Y, row);
        var floor = _layer.Stack ? _stacked.GetValueOrDefault((place, height < 0)) : 0;
        _stacked[(place, height < 0)] = floor + height;
        var box = (Extent.Around(place, _layer.Mark == Mark.Bar ? width : 0), new Extent(Value.Bound(floor), Value.Bound(floor + height)));
        return datum with { Y = Value.Place(floor + height), Box = box };
    }

    private Extent Interval(Dimension axis, string? lower, string? upper, int row) =>
        new(axis.Bound(_layer.Number(lower, row)), axis.Bound(_layer.Number(upper, row)));

    private Trace Cells()
    {
        var (columns, rows) = (CellEdges(x), CellEdges(y));
        var cells = slice.Rows.Select(row => new Datum(row, x.Place(_layer, row), y.Place(_layer, row), Extent.None, Extent.None));
        return new Trace(_layer, Palette.First, [.. cells.Select(cell => cell.IsDrawn ? cell with { Box = (columns[cell.X], rows[cell.Y]) } : cell)]);
    }

    /// <summary>A cell reaches half way to each neighbour.</summary>
    private Dictionary<double, Extent> CellEdges(Dimension axis)
    {
        var places = Places(axis);
        return places.Index().ToDictionary(cell => cell.Item, cell => axis.IsCategorical || places.Count == 1
            ? Extent.Around(cell.Item, 1)
            : new Extent(Edge(cell.Index, -1), Edge(cell.Index, 1)));

        double Edge(int i, int side) => i + side >= 0 && i + side < places.Count
            ? (places[i] + places[i + side]) / 2
            : places[i] + ((places[i] - places[i - side]) / 2);
    }

    private List<double> Places(Dimension axis) => [.. slice.Rows.Select(row => axis.Place(_layer, row)).Where(double.IsFinite).Distinct().Order()];
}
