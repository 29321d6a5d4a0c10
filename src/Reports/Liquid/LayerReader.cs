using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Reports.Figures;

namespace Quadrat.Reports.Liquid;

/// <summary>Reads the arguments that <c>figure</c> and <c>layer</c> share.</summary>
/// <param name="first">The figure's first layer, whose columns a later one keeps unless it names its own.</param>
internal sealed class LayerReader(Table source, NamedArguments arguments, Layer? first)
{
    private const string Midpoint = "midpoint";
    private const string Series = "series";
    private const string Value = "value";

    private Table _data = WithMidpoints(source, arguments);

    /// <summary>A table without rows may lack its columns too, and draws nothing.</summary>
    public static string Checked(Table data, string column) => data.RowCount == 0 ? column : data[column].Name;

    public static Table WithMidpoints(Table data, NamedArguments arguments)
    {
        if (arguments.Text("x_to") is not { } to || arguments.Text("x") is not { } from || data.RowCount == 0)
        {
            return data;
        }

        var midpoints = data.Numbers(from).Zip(data.Numbers(to), (start, end) => (start + end) / 2);
        return data.With(new NumberColumn(Midpoint, midpoints.ToArray()));
    }

    public Layer Read()
    {
        var gathered = arguments.Texts("y").Length > 1 && !_data.Has(arguments.Text("y")!) && _data.RowCount > 0;
        if (gathered)
        {
            _data = Gather(arguments.Texts("y"));
        }

        var mark = arguments.Choice<Mark>("mark") ?? Mark.Line;
        var x = arguments.Text("x_to") is null ? Required("x", first?.X) : Checked(_data, Midpoint);
        return new Layer(_data, mark, x, gathered ? Value : Required("y", first?.Y))
        {
            Color = ColorColumn(gathered),
            Dash = Column("dash") ?? (gathered && arguments.Text("color") is not null ? Series : null),
            Group = Column("group"),
            Fill = mark == Mark.Heat ? Required("fill") : Column("fill"),
            Text = mark == Mark.Text ? Required("text") : Column("text"),
            Size = Numeric("size"),
            Lower = Numeric("lower"),
            Upper = Numeric("upper"),
            XLower = Numeric("x_lower"),
            XUpper = Numeric("x_upper"),
            Label = arguments.Markdown("label"),
            Stack = arguments.Flag("stack") || mark == Mark.Area,
            Opacity = arguments.Number("opacity"),
        };
    }

    private string? ColorColumn(bool gathered)
    {
        if (arguments.Text("color") is not null)
        {
            return Column("color");
        }

        return gathered ? Series : InheritedColor();
    }

    private string? InheritedColor() =>
        arguments.Find("label") is null && first?.Color is { } color && _data.Has(color) ? color : null;

    private string? Column(string argument) => arguments.Text(argument) is { Length: > 0 } column ? Checked(_data, column) : null;

    private string Required(string argument, string? fallback = null)
    {
        if (Column(argument) is { } column)
        {
            return column;
        }

        if (fallback is null)
        {
            throw new PipelineException($"The figure needs a column for {argument}.");
        }

        return Checked(_data, fallback);
    }

    private string? Numeric(string argument)
    {
        var column = Column(argument);
        if (column is not null && _data.RowCount > 0)
        {
            // This throws if the column holds text.
            _data.Numbers(column);
        }

        return column;
    }

    /// <summary>Stacks several columns into one of values and one of their names.</summary>
    private Table Gather(string[] columns) =>
        Table.Stack([
            .. columns.Select(name =>
                _data
                    .With(new TextColumn(Series, Enumerable.Repeat(name, _data.RowCount)))
                    .With(new NumberColumn(Value, _data.Numbers(name)))
            ),
        ]);
}
