using Fluid;
using Fluid.Values;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Reports.Text;

namespace Quadrat.Reports.Liquid;

/// <summary>Filters that choose and arrange the items of a list. A table stays a table, ready for a figure.</summary>
internal static class RowFilters
{
    public static IReadOnlyDictionary<string, Func<FluidValue, FluidValue, bool>> Comparisons { get; } =
        new Dictionary<string, Func<FluidValue, FluidValue, bool>>
        {
            ["=="] = Same,
            ["!="] = (a, b) => !Same(a, b),
            ["<"] = (a, b) => Quantity.Compare(a, b) < 0,
            ["<="] = (a, b) => Quantity.Compare(a, b) <= 0,
            [">"] = (a, b) => Quantity.Compare(a, b) > 0,
            [">="] = (a, b) => Quantity.Compare(a, b) >= 0,
            ["contains"] = (a, b) => a.Contains(b),
            ["startswith"] = (a, b) => a.ToStringValue().StartsWith(b.ToStringValue(), StringComparison.Ordinal),
        };

    public static void AddTo(FilterCollection filters)
    {
        Choose("where", (items, arguments) => items.Where(item => Matches(item.Value, arguments)));
        Choose("reject", (items, arguments) => items.Where(item => !Matches(item.Value, arguments)));
        Choose("sort", (items, arguments) => items.OrderBy(item => Keys(item.Value, arguments), Comparer<FluidValue[]>.Create(Order)));
        Choose("uniq", (items, arguments) => items.DistinctBy(item => string.Join('\n', Keys(item.Value, arguments).Select(key => key.ToStringValue()))));
        Choose("reverse", (items, _) => items.Reverse());
        Choose("head", (items, arguments) => items.Take((int)Quantity.Of(arguments.At(0)).Value));
        filters.AddFilter("size", (input, _, context) => input.IsNil() ? new Quantity(0) : input.GetValueAsync("size", context));
        filters.AddFilter("map", (input, arguments, context) => Map(input, arguments, context));
        filters.AddFilter("with", (input, arguments, _) => With(TableValue.Of(input), arguments.At(0).ToStringValue(), arguments.At(1)));
        filters.AddFilter("concat", (input, arguments, context) => input.IsNil() ? arguments.At(0) : input is TableValue first
            ? Stack(first, TableValue.Of(arguments.At(0)))
            : new ListValue([.. input.Enumerate(context), .. arguments.At(0).Enumerate(context)]));
        filters.AddFilter("pivot", (input, arguments, context) =>
            Pivot(TableValue.Of(input), arguments, new NamedArguments(arguments, context).Labels));

        void Choose(string name, Func<IEnumerable<(int Index, FluidValue Value)>, FilterArguments, IEnumerable<(int Index, FluidValue Value)>> choose) =>
            filters.AddFilter(name, (input, arguments, context) =>
            {
                var chosen = choose(input.Enumerate(context).Index(), arguments).ToList();
                return input is TableValue table
                    ? table.With(table.Table.Take(chosen.Select(item => item.Index)))
                    : new ListValue([.. chosen.Select(item => item.Value)]);
            });
    }

    public static ListValue Map(FluidValue input, FilterArguments arguments, TemplateContext context) =>
        new([.. input.Enumerate(context).Select(item => Field(item, arguments.At(0)))]);

    /// <summary>A year or a code is the same whether it is written as a number or in quotes.</summary>
    private static bool Same(FluidValue a, FluidValue b) =>
        a.IsNil() || b.IsNil() ? (a.IsNil() && b.IsNil()) || a.Equals(b)
        : (a.Type, b.Type) is (FluidValues.Number, FluidValues.String) or (FluidValues.String, FluidValues.Number)
            ? a.ToStringValue() == b.ToStringValue()
        : a.Equals(b);

    private static bool Matches(FluidValue item, FilterArguments arguments)
    {
        var cell = Field(item, arguments.At(0));
        var symbol = arguments.At(1).ToStringValue();
        return arguments.Count switch
        {
            1 => cell.ToBooleanValue() && cell is not Quantity { Value: 0 },
            2 => arguments.At(1) is ListValue choices ? choices.Items.Any(choice => Same(cell, choice)) : Same(cell, arguments.At(1)),
            _ => Comparisons.TryGetValue(symbol, out var holds) ? holds(cell, arguments.At(2))
                : throw new PipelineException($"\"{symbol}\" is not a comparison. {Spelling.Suggest(symbol, Comparisons.Keys)}"),
        };
    }

    private static FluidValue Field(FluidValue item, FluidValue name) => item is Lookup row ? row[name.ToStringValue()]
        : throw new PipelineException($"\"{name.ToStringValue()}\" cannot be read here: the items are plain values, not rows.");

    private static FluidValue[] Keys(FluidValue item, FilterArguments names) =>
        names.Count == 0 ? [item] : [.. names.Values.Select(name => Field(item, name))];

    /// <summary>Missing values go last.</summary>
    private static int Order(FluidValue[] first, FluidValue[] second) =>
        first.Zip(second, (a, b) => Quantity.Compare(a, b) ?? a.IsNil().CompareTo(b.IsNil())).FirstOrDefault(order => order != 0);

    private static TableValue With(TableValue table, string name, FluidValue value)
    {
        var cell = value is Quantity number ? number.Value : value.IsNil() ? null : (object)value.ToStringValue();
        var column = Column.FromCells(name, [.. Enumerable.Repeat(cell, table.Table.RowCount)]);
        return new TableValue(table.Table.With(column), table.Unreliable || TemplateValue.IsUnreliable(value));
    }

    private static TableValue Stack(TableValue first, TableValue second) => new(
        Table.Stack([first.Table.Select(first.Table.ColumnNames.Where(second.Table.Has)), second.Table]), first.Unreliable || second.Unreliable);

    private static TableValue Pivot(TableValue source, FilterArguments arguments, LevelNames names)
    {
        var (rows, columns, values) = (ColumnAt(0), ColumnAt(1), ColumnAt(2));
        var cells = Enumerable.Range(0, source.Table.RowCount).ToLookup(row => (LevelNames.LevelOf(rows, row), LevelNames.LevelOf(columns, row)));
        var rowLevels = names.InOrder(cells.Select(cell => cell.Key.Item1), rows is NumberColumn);
        var wide = names.InOrder(cells.Select(cell => cell.Key.Item2), columns is NumberColumn).Select(level => Column.FromCells(
            level == rows.Name ? $"{level} " : level,
            [.. rowLevels.Select(rowLevel => cells[(rowLevel, level)].Select(row => values[row]).FirstOrDefault())]));
        return source.With(new Table([new TextColumn(rows.Name, rowLevels), .. wide]));

        Column ColumnAt(int position) => source.Table[arguments.At(position).ToStringValue()];
    }
}
