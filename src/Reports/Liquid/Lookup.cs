using Fluid;
using Fluid.Values;

namespace Quadrat.Reports.Liquid;

/// <summary>Named values, made when asked for. An unknown name is a mistake, never a silent blank.</summary>
/// <param name="noun">What a name stands for, for messages.</param>
internal class Lookup(string noun, IEnumerable<string> names, Func<string, FluidValue?> find) : TemplateValue
{
    public override string Markdown => string.Join(", ", names.Select(name => TextValue.Data(name).Markdown));

    public FluidValue this[string name]
    {
        get
        {
            if (find(name) is { } value)
            {
                return value;
            }

            if (name == "size")
            {
                return new Quantity(names.Count());
            }

            throw Unknown(noun, name, names);
        }
    }

    public static Lookup Of(string noun, IReadOnlyDictionary<string, FluidValue> values) =>
        new(noun, values.Keys, values.GetValueOrDefault);

    public override bool Contains(FluidValue value) => names.Contains(value.ToStringValue());

    public override IEnumerable<FluidValue> Enumerate(TemplateContext context) => names.Select(name => this[name]);

    public override ValueTask<FluidValue> GetValueAsync(string name, TemplateContext context) => this[name];

    public override ValueTask<FluidValue> GetIndexAsync(FluidValue index, TemplateContext context) => this[index.ToStringValue()];
}
