using Fluid;
using Fluid.Values;

namespace Quadrat.Reports.Liquid;

/// <summary>A list as templates see it. A negative index counts from its end.</summary>
internal class ListValue(IReadOnlyList<FluidValue> items) : TemplateValue
{
    public IReadOnlyList<FluidValue> Items => items;

    public override string Markdown => string.Join(", ", items.Select(MarkdownOf));

    public override FluidValues Type => FluidValues.Array;

    protected virtual IEnumerable<string> Members => ["size", "first", "last"];

    public override bool Equals(FluidValue other) =>
        other.Type is FluidValues.Empty or FluidValues.Blank ? items.Count == 0 : base.Equals(other);

    public override string ToStringValue() => string.Join(", ", items.Select(item => item.ToStringValue()));

    public override bool Contains(FluidValue value) => items.Any(item => item.Equals(value));

    public override IEnumerable<FluidValue> Enumerate(TemplateContext context) => items;

    public override ValueTask<FluidValue> GetIndexAsync(FluidValue index, TemplateContext context) =>
        index.Type == FluidValues.Number ? At((int)Quantity.Of(index).Value) : GetValueAsync(index.ToStringValue(), context);

    public override ValueTask<FluidValue> GetValueAsync(string name, TemplateContext context) =>
        name switch
        {
            "size" => new Quantity(items.Count),
            "first" => At(0),
            "last" => At(-1),
            _ => throw Unknown("name", name, Members),
        };

    private FluidValue At(int index) => items.ElementAtOrDefault(index < 0 ? items.Count + index : index) ?? NilValue.Instance;
}
