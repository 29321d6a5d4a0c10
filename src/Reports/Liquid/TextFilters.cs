using Fluid;
using Fluid.Values;
using Quadrat.Reports.Text;

namespace Quadrat.Reports.Liquid;

/// <summary>Filters that join the author's Markdown with escaped data, keeping each as it is.</summary>
internal static class TextFilters
{
    public static void AddTo(FilterCollection filters)
    {
        Add("append", (input, other) => TextValue.Join([input, other]));
        Add("prepend", (input, other) => TextValue.Join([other, input]));
        Add("join", (input, separator) => Join(input, separator, separator));
        Add("list", (input, _) => Join(input, TextValue.Literal(", "), TextValue.Literal(" and ")));
        Add("split", (input, separator) => Split(input, separator.ToStringValue()));
        Add("strip", (input, _) => Edit(input, text => text.Trim()));
        Add("capitalize", (input, _) => Edit(input, Capital));
        Add("code", (input, _) => Each(input, item => MarkdownText.Code(item.ToStringValue())));
        filters.AddFilter("label", (input, arguments, context) =>
        {
            var names = new NamedArguments(arguments, context).Labels;
            return Each(input, item => names.Of(item.ToStringValue(), item.Type == FluidValues.Number));
        });

        void Add(string name, Func<FluidValue, FluidValue, FluidValue> apply) =>
            filters.AddFilter(name, (input, arguments, _) => apply(TemplateValue.Adopt(input), arguments.At(0)));
    }

    private static TextValue Edit(FluidValue input, Func<string, string> edit) =>
        new(edit(input.ToStringValue()), edit(TemplateValue.MarkdownOf(input)));

    private static FluidValue Each(FluidValue input, Func<FluidValue, string> markdown) =>
        input is ListValue list
            ? new ListValue([.. list.Items.Select(item => TextValue.Rendered(markdown(item)))])
            : TextValue.Rendered(markdown(input));

    private static TextValue Join(FluidValue input, FluidValue separator, FluidValue lastSeparator)
    {
        var items = input is ListValue list ? list.Items : [input];
        var separated = items.SelectMany((item, i) => new[] { i == items.Count - 1 ? lastSeparator : separator, item });
        return TextValue.Join([.. separated.Skip(1)]);
    }

    private static ListValue Split(FluidValue input, string separator)
    {
        var text = input.ToStringValue();
        Func<string, TextValue> part = input is TextValue value && value.Markdown == text ? TextValue.Literal : TextValue.Data;
        return new ListValue([.. text.Split(separator, StringSplitOptions.RemoveEmptyEntries).Select(part)]);
    }

    /// <summary>Unlike Liquid's own, this leaves the rest alone: a name's capitals matter.</summary>
    public static string Capital(string text) => text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];
}
