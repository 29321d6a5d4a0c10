using Fluid;
using Fluid.Values;
using Quadrat.Reports.Text;

namespace Quadrat.Reports.Liquid;

/// <summary>Filters that join the author's Markdown with escaped data, keeping each as it is.</summary>
internal static class TextFilters
{
    public static void AddTo(FilterCollection filters)
    {
        filters.AddFilter("append", (input, arguments, _) => TextValue.Join([input, arguments.At(0)]));
        filters.AddFilter("prepend", (input, arguments, _) => TextValue.Join([arguments.At(0), input]));
        filters.AddFilter("join", (input, arguments, context) => Join([.. input.Enumerate(context)], arguments.At(0), arguments.At(0)));
        filters.AddFilter("list", (input, _, context) => Join([.. input.Enumerate(context)], TextValue.Literal(", "), TextValue.Literal(" and ")));
        filters.AddFilter("split", (input, arguments, _) => Split(input, arguments.At(0).ToStringValue()));
        filters.AddFilter("strip", (input, _, _) => new TextValue(input.ToStringValue().Trim(), TemplateValue.MarkdownOf(input).Trim()));
        filters.AddFilter("capitalize", (input, _, _) => new TextValue(Capital(input.ToStringValue()), Capital(TemplateValue.MarkdownOf(input))));
        filters.AddFilter("code", (input, _, context) => Each(input, context, item => MarkdownText.Code(item.ToStringValue())));
        filters.AddFilter("label", (input, arguments, context) =>
        {
            var names = new NamedArguments(arguments, context).Labels;
            return Each(input, context, item => names.Of(item.ToStringValue(), item.Type == FluidValues.Number));
        });
    }

    private static FluidValue Each(FluidValue input, TemplateContext context, Func<FluidValue, string> markdown) =>
        input.Type == FluidValues.Array
            ? new ListValue([.. input.Enumerate(context).Select(item => TextValue.Rendered(markdown(item)))])
            : TextValue.Rendered(markdown(input));

    private static TextValue Join(List<FluidValue> items, FluidValue separator, FluidValue lastSeparator) =>
        TextValue.Join(items.SelectMany(IEnumerable<FluidValue> (item, i) => i == 0 ? [item] : [i == items.Count - 1 ? lastSeparator : separator, item]));

    private static ListValue Split(FluidValue input, string separator)
    {
        var text = input.ToStringValue();
        Func<string, TextValue> part = input is TextValue value && value.Markdown == text ? TextValue.Literal : TextValue.Data;
        return new ListValue([.. text.Split(separator, StringSplitOptions.RemoveEmptyEntries).Select(part)]);
    }

    /// <summary>Unlike Liquid's own, this leaves the rest alone: a name's capitals matter.</summary>
    public static string Capital(string text) => text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];
}
