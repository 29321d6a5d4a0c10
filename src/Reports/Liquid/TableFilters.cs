using Fluid;
using Fluid.Values;
using Quadrat.Core.Tables;
using Quadrat.Reports.Text;

namespace Quadrat.Reports.Liquid;

/// <summary>Filters that reshape tables.</summary>
internal static class TableFilters
{
    public static void AddTo(FilterCollection filters)
    {
        filters.AddFilter("with", (input, arguments, _) => With(TableValue.Of(input), arguments.At(0), arguments.At(1)));
        filters.AddFilter("unite", (input, arguments, context) => Unite(TableValue.Of(input), arguments, context));
        filters.AddFilter("concat", (input, arguments, context) => Concat(input, arguments.At(0), context));
        filters.AddFilter("pivot", (input, arguments, context) =>
            Pivot(TableValue.Of(input), arguments, new NamedArguments(arguments, context).Labels)
        );
    }

    private static TableValue With(TableValue table, FluidValue name, FluidValue value)
    {
        object? cell = value switch
        {
            Quantity number => number.Value,
            _ when value.IsNil() => null,
            _ => value.ToStringValue(),
        };
        var column = Column.FromCells(name.ToStringValue(), [.. Enumerable.Repeat(cell, table.Table.RowCount)]);
        return new TableValue(table.Table.With(column), table.Unreliable || TemplateValue.IsUnreliable(value));
    }

    /// <summary>Adds a column that joins the cells of others, so that a figure can name a group of any number of columns.</summary>
    private static TableValue Unite(TableValue source, FilterArguments arguments, TemplateContext context)
    {
        var names = new List<string>();
        for (var position = 1; position < arguments.Count; position++)
        {
            var argument = arguments.At(position);
            var items = argument.Type == FluidValues.Array ? argument.Enumerate(context) : [argument];
            names.AddRange(items.Select(item => item.ToStringValue()));
        }

        var columns = names.ConvertAll(name => source.Table[name]);
        var labels = Enumerable.Range(0, source.Table.RowCount).Select(row => GroupLabel(columns, row));
        return source.With(source.Table.With(new TextColumn(arguments.At(0).ToStringValue(), labels)));
    }

    // A number means little without its column's name.
    private static string GroupLabel(List<Column> columns, int row)
    {
        var parts = columns.Select(column =>
            column is NumberColumn numbers && !column.IsMissing(row)
                ? $"{column.Name} {NumberText.Short(numbers.Values[row])}"
                : LevelNames.LevelOf(column, row)
        );
        return columns.Count == 0 ? "all rows" : string.Join(", ", parts);
    }

    /// <summary>Nil or an empty table adds nothing, so a loop can gather tables into a variable that starts unset.</summary>
    private static FluidValue Concat(FluidValue first, FluidValue second, TemplateContext context) =>
        (first, second) switch
        {
            _ when !first.Enumerate(context).Any() => second,
            _ when !second.Enumerate(context).Any() => first,
            (TableValue top, TableValue bottom) => new TableValue(
                Table.Stack([top.Table.Select(top.Table.ColumnNames.Where(bottom.Table.Has)), bottom.Table]),
                top.Unreliable || bottom.Unreliable
            ),
            _ => new ListValue([.. first.Enumerate(context), .. second.Enumerate(context)]),
        };

    private static TableValue Pivot(TableValue source, FilterArguments arguments, LevelNames names)
    {
        var rows = ColumnAt(0);
        var columns = ColumnAt(1);
        var values = ColumnAt(2);
        var cells = Enumerable
            .Range(0, source.Table.RowCount)
            .ToLookup(row => (Row: LevelNames.LevelOf(rows, row), Column: LevelNames.LevelOf(columns, row)), row => values[row]);
        var rowLevels = names.InOrder(cells.Select(cell => cell.Key.Row), rows is NumberColumn);
        var columnLevels = names.InOrder(cells.Select(cell => cell.Key.Column), columns is NumberColumn);
        return source.With(new Table([new TextColumn(rows.Name, rowLevels), .. columnLevels.Select(Spread)]));

        Column ColumnAt(int position) => source.Table[arguments.At(position).ToStringValue()];

        // A level may be spelt like the first column, whose name it must not take.
        Column Spread(string level) =>
            Column.FromCells(
                level == rows.Name ? $"{level} " : level,
                rowLevels.ConvertAll(row => cells[(row, level)].FirstOrDefault())
            );
    }
}
