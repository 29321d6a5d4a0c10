namespace Quadrat.Reports.Figures;

/// <summary>
/// Splits a layer's rows into series and places them: side by side on categories, stacked, or as cells.
/// A horizontal figure is worked out upright and then turned.
/// </summary>
internal sealed class Tracing(Slice slice, Dimension x, Dimension y, Looks looks)
{
    // How much of the room between two places the marks at one of them take.
    private const double BarShare = 0.8;
    private const double PointShare = 0.62;

    private readonly Layer _layer = slice.Layer;
    private readonly bool _horizontal = y.IsCategorical && !x.IsCategorical;
    private readonly Dictionary<(double Place, bool Negative), double> _stacked = [];

    /// <summary>The axis that the series runs along; the other holds its values.</summary>
    private Dimension Along => _horizontal ? y : x;

    private Dimension Value => _horizontal ? x : y;

    public IEnumerable<Trace> Traces() => _layer.Mark == Mark.Heat ? [Cells()] : Series();

    private IEnumerable<Trace> Series()
    {
        var series = slice
            .Rows.GroupBy(row => (Rank: looks.Rank(_layer, row), Group: _layer.Level(_layer.Group, row)))
            .OrderBy(rows => rows.Key.Rank)
            .ToList();
        var slots = StandSideBySide() ? series.Select(rows => rows.Key.Rank).Distinct().ToList() : [];
        var width = (_layer.Mark == Mark.Bar ? BarShare : PointShare) * Spacing() / Math.Max(1, slots.Count);
        foreach (var rows in series)
        {
            var offset = slots.Count == 0 ? 0 : slots.IndexOf(rows.Key.Rank) - ((slots.Count - 1) / 2.0);
            var data = rows.Select(row => Place(row, offset * (_horizontal ? -width : width), width));
            var ordered = _layer.Mark is Mark.Line or Mark.Step or Mark.Area ? data.OrderBy(datum => datum.X) : data;
            var trace = new Trace(_layer, looks.Of(_layer, rows.First()), [.. ordered]);
            yield return _horizontal ? trace.Transposed() : trace;
        }
    }

    private bool StandSideBySide() =>
        !_layer.Stack
        && (Along.IsCategorical || _layer.Mark == Mark.Bar)
        && slice
            .Rows.GroupBy(row => Along.Place(_layer, row), row => looks.Rank(_layer, row))
            .Any(ranks => ranks.Distinct().Count() > 1);

    private double Spacing()
    {
        var places = Places(Along);
        return Along.IsCategorical ? 1 : places.Skip(1).Zip(places, (next, place) => next - place).DefaultIfEmpty(1).Min();
    }

    private Datum Place(int row, double shift, double width)
    {
        var interval = Interval(Value, _layer.Lower, _layer.Upper, row);
        var across = Interval(x, _layer.XLower, _layer.XUpper, row);
        var datum = new Datum(row, Along.Place(_layer, row) + shift, Value.Place(_layer, row), across, interval);
        datum = _horizontal ? datum with { Across = Extent.None, Up = interval.Exists ? interval : across } : datum;
        return _layer.Mark is Mark.Bar or Mark.Area && datum.IsDrawn ? Standing(datum, width) : datum;
    }

    /// <summary>Gives a datum its box: from zero, or from the top of the stack so far.</summary>
    private Datum Standing(Datum datum, double width)
    {
        var height = _layer.Number(_horizontal ? _layer.X : _layer.Y, datum.Row);
        var floor = _layer.Stack ? _stacked.GetValueOrDefault((datum.X, height < 0)) : 0;
        _stacked[(datum.X, height < 0)] = floor + height;
        var across = Extent.Around(datum.X, _layer.Mark == Mark.Bar ? width : 0);
        var up = new Extent(Value.Bound(floor), Value.Bound(floor + height));
        return datum with { Y = Value.Place(floor + height), Box = new Box(across, up) };
    }

    private Extent Interval(Dimension axis, string? lower, string? upper, int row) =>
        new(axis.Bound(_layer.Number(lower, row)), axis.Bound(_layer.Number(upper, row)));

    /// <summary>Of rows that fall in one cell, the first is drawn.</summary>
    private Trace Cells()
    {
        var columns = CellEdges(x);
        var rows = CellEdges(y);
        var cells = slice
            .Rows.Select(row => new Datum(row, x.Place(_layer, row), y.Place(_layer, row), Extent.None, Extent.None))
            .Where(cell => cell.IsDrawn)
            .DistinctBy(cell => (cell.X, cell.Y))
            .Select(cell => cell with { Box = new Box(columns[cell.X], rows[cell.Y]) });
        return new Trace(_layer, Palette.First, [.. cells]);
    }

    /// <summary>A cell reaches half way to each neighbour, and as far again where it has none.</summary>
    private Dictionary<double, Extent> CellEdges(Dimension axis)
    {
        var places = Places(axis);
        return places
            .Index()
            .ToDictionary(
                cell => cell.Item,
                cell =>
                    axis.IsCategorical || places.Count == 1
                        ? Extent.Around(cell.Item, 1)
                        : new Extent(Edge(cell.Index, -1), Edge(cell.Index, 1))
            );

        double Edge(int i, int side) =>
            i + side >= 0 && i + side < places.Count
                ? (places[i] + places[i + side]) / 2
                : places[i] + ((places[i] - places[i - side]) / 2);
    }

    private List<double> Places(Dimension axis) =>
        [.. slice.Rows.Select(row => axis.Place(_layer, row)).Where(double.IsFinite).Distinct().Order()];
}
