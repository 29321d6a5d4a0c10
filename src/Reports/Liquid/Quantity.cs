using Fluid.Values;
using Quadrat.Core.Problems;
using Quadrat.Reports.Text;

namespace Quadrat.Reports.Liquid;

/// <summary>A number in double precision, since Liquid's decimals overflow. NaN acts as nil.</summary>
internal sealed class Quantity(double value) : TemplateValue
{
    private const double LargestDecimal = 7e28;

    public double Value => value;

    public override string Markdown => Shown(NumberText.Significant(value)).Markdown;

    public override FluidValues Type => FluidValues.Number;

    public static Quantity Of(FluidValue value) =>
        Adopt(value) switch
        {
            Quantity quantity => quantity,
            var nil when nil.IsNil() => new Quantity(double.NaN),
            TextValue text when double.TryParse(text.ToStringValue().Replace('−', '-'), out var number) => new Quantity(number)
            {
                Unreliable = text.Unreliable,
            },
            var other => throw new PipelineException($"A number is needed here, not \"{other.ToStringValue()}\"."),
        };

    /// <summary>Orders numbers by value and anything else as text; null where either is missing.</summary>
    public static int? Compare(FluidValue left, FluidValue right)
    {
        if (left.IsNil() || right.IsNil())
        {
            return null;
        }

        if (left.Type == FluidValues.Number || right.Type == FluidValues.Number)
        {
            return Of(left).Value.CompareTo(Of(right).Value);
        }

        return string.CompareOrdinal(left.ToStringValue(), right.ToStringValue());
    }

    /// <summary>The number in some format, marked if it is unreliable.</summary>
    public TextValue Shown(string text)
    {
        var mark = Unreliable && !IsNil() ? MarkdownText.UnreliableMark : "";
        return new(text, MarkdownText.Escape(text) + mark) { Unreliable = Unreliable };
    }

    public override bool Equals(FluidValue other) =>
        IsNil() ? other.IsNil() : other.Type == FluidValues.Number && Of(other).Value == value;

    public override bool IsNil() => double.IsNaN(value);

    public override bool ToBooleanValue() => !IsNil();

    public override decimal ToNumberValue() => IsNil() ? 0 : (decimal)Math.Clamp(value, -LargestDecimal, LargestDecimal);

    public override string ToStringValue() => IsNil() ? "" : $"{value}";

    public override object ToObjectValue() => value;
}
