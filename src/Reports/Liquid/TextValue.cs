using Fluid;
using Fluid.Values;
using Quadrat.Reports.Text;

namespace Quadrat.Reports.Liquid;

/// <summary>Text in two forms: plain for keys and comparisons, and Markdown for the page.</summary>
internal sealed class TextValue(string plain, string markdown) : TemplateValue
{
    public override string Markdown => markdown;

    public override FluidValues Type => FluidValues.String;

    public static TextValue Data(string text) => new(text, MarkdownText.Escape(text));

    /// <summary>Text in the template's own quotes.</summary>
    public static TextValue Literal(string markdown) => new(markdown, markdown);

    public static TextValue Rendered(string markdown) =>
        new(MarkdownText.Unescape(markdown).Replace(MarkdownText.UnreliableMark, ""), markdown);

    public static TextValue Join(IEnumerable<FluidValue> parts) =>
        new(string.Concat(parts.Select(part => part.ToStringValue())), string.Concat(parts.Select(MarkdownOf)));

    public override bool Equals(FluidValue other) => new StringValue(plain).Equals(other);

    public override decimal ToNumberValue() => new StringValue(plain).ToNumberValue();

    public override string ToStringValue() => plain;

    public override bool Contains(FluidValue value) => plain.Contains(value.ToStringValue(), StringComparison.Ordinal);

    public override IEnumerable<FluidValue> Enumerate(TemplateContext context) => [this];

    public override ValueTask<FluidValue> GetValueAsync(string name, TemplateContext context) =>
        name == "size" ? new Quantity(plain.Length) : NilValue.Instance;
}
