using System.Globalization;
using System.Text.Encodings.Web;
using Fluid.Values;
using Quadrat.Core.Problems;

namespace Quadrat.Reports.Liquid;

/// <summary>A value that knows its own Markdown. Every expression ends as one, so nothing reaches the page unescaped.</summary>
internal abstract class TemplateValue : FluidValue
{
    public abstract string Markdown { get; }

    /// <summary>Whether the value rests on an unreliable stage.</summary>
    public bool Unreliable { get; init; }

    public override FluidValues Type => FluidValues.Object;

    /// <summary>Takes over what Liquid's own filters and tags give; their text counts as data.</summary>
    public static FluidValue Adopt(FluidValue value) =>
        value switch
        {
            StringValue text => TextValue.Data(text.ToStringValue()),
            NumberValue number => new Quantity((double)number.ToNumberValue()),
            ArrayValue array => new ListValue([.. array.Values.Select(Adopt)]),
            _ => value,
        };

    public static string MarkdownOf(FluidValue value) =>
        (Adopt(value) as TemplateValue ?? TextValue.Data(value.ToStringValue())).Markdown;

    public static bool IsUnreliable(FluidValue value) => value is TemplateValue { Unreliable: true };

    public override bool Equals(FluidValue other) => ReferenceEquals(this, other);

    public override bool ToBooleanValue() => true;

    public override decimal ToNumberValue() => 0;

    public override string ToStringValue() => Markdown;

    public override object ToObjectValue() => ToStringValue();

    public override ValueTask WriteToAsync(TextWriter writer, TextEncoder encoder, CultureInfo cultureInfo)
    {
        writer.Write(Markdown);
        return ValueTask.CompletedTask;
    }

    protected static PipelineException Unknown(string noun, string name, IEnumerable<string> valid) =>
        new($"There is no {noun} \"{name}\". {Spelling.Suggest(name, valid)}");
}
