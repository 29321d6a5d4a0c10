using Fluid;
using Fluid.Values;
using Quadrat.Core.Problems;
using Items = System.Collections.Generic.IEnumerable<(int Index, Fluid.Values.FluidValue Value)>;

namespace Quadrat.Reports.Liquid;

/// <summary>Filters that choose and arrange the items of a list. A table stays a table, ready for a figure.</summary>
internal static class RowFilters
{
    /// <summary>Missing values go last.</summary>
    private static readonly Comparer<FluidValue[]> KeyOrder = Comparer<FluidValue[]>.Create(
        (first, second) =>
            first
                .Zip(second, (a, b) => Quantity.Compare(a, b) ?? a.IsNil().CompareTo(b.IsNil()))
                .FirstOrDefault(order => order != 0)
    );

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
        Choose("sort", (items, arguments) => items.OrderBy(item => Keys(item.Value, arguments), KeyOrder));
        Choose("uniq", (items, arguments) => items.DistinctBy(item => Joined(Keys(item.Value, arguments))));
        Choose("reverse", (items, _) => items.Reverse());
        Choose("head", (items, arguments) => items.Take((int)Quantity.Of(arguments.At(0)).Value));
        filters.AddFilter("size", (input, _, context) => input.IsNil() ? new Quantity(0) : input.GetValueAsync("size", context));
        filters.AddFilter("map", (input, arguments, context) => Map(input, arguments, context));

        void Choose(string name, Func<Items, FilterArguments, Items> choose) =>
            filters.AddFilter(name, (input, arguments, context) =>
            {
                var chosen = choose(input.Enumerate(context).Index(), arguments);
                return input is TableValue table
                    ? table.With(table.Table.Take(chosen.Select(item => item.Index)))
                    : new ListValue([.. chosen.Select(item => item.Value)]);
            });
    }

    public static ListValue Map(FluidValue input, FilterArguments arguments, TemplateContext context) =>
        new([.. input.Enumerate(context).Select(item => Field(item, arguments.At(0)))]);

    /// <summary>A year or a code is the same whether it is written as a number or in quotes.</summary>
    private static bool Same(FluidValue a, FluidValue b)
    {
        if (a.IsNil() || b.IsNil())
        {
            return (a.IsNil() && b.IsNil()) || a.Equals(b);
        }

        var isNumberAndText =
            (a.Type, b.Type) is (FluidValues.Number, FluidValues.String) or (FluidValues.String, FluidValues.Number);
        return isNumberAndText ? a.ToStringValue() == b.ToStringValue() : a.Equals(b);
    }

    private static bool Matches(FluidValue item, FilterArguments arguments)
    {
        var cell = Field(item, arguments.At(0));
        var symbol = arguments.At(1).ToStringValue();
        return arguments.Count switch
        {
            1 => cell.ToBooleanValue() && cell is not Quantity { Value: 0 },
            2 when arguments.At(1) is ListValue choices => choices.Items.Any(choice => Same(cell, choice)),
            2 => Same(cell, arguments.At(1)),
            _ when Comparisons.TryGetValue(symbol, out var holds) => holds(cell, arguments.At(2)),
            _ => throw new PipelineException($"\"{symbol}\" is not a comparison. {Spelling.Suggest(symbol, Comparisons.Keys)}"),
        };
    }

    private static FluidValue Field(FluidValue item, FluidValue name)
    {
        if (item is not Lookup row)
        {
            throw new PipelineException($"\"{name.ToStringValue()}\" cannot be read here: the items are plain values, not rows.");
        }

        return row[name.ToStringValue()];
    }

    private static FluidValue[] Keys(FluidValue item, FilterArguments names) =>
        names.Count == 0 ? [item] : [.. names.Values.Select(name => Field(item, name))];

    private static string Joined(FluidValue[] keys) => string.Join('\n', keys.Select(key => key.ToStringValue()));
}
