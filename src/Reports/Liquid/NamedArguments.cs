using Fluid;
using Fluid.Values;
using Quadrat.Core.Problems;
using Quadrat.Reports.Text;

namespace Quadrat.Reports.Liquid;

/// <summary>Reads a filter's named arguments; one that nothing asked for is a mistake.</summary>
internal sealed class NamedArguments(FilterArguments arguments, TemplateContext context)
{
    private readonly HashSet<string> _asked = [];

    /// <summary>The filter's own <c>labels</c>, then the template's.</summary>
    public LevelNames Labels => new(Markdown("labels") ?? "", TemplateValue.MarkdownOf(context.GetValue("labels")));

    public FluidValue? Find(string name)
    {
        _asked.Add(name);
        return arguments.HasNamed(name) && !arguments[name].IsNil() ? arguments[name] : null;
    }

    public string? Text(string name) => Find(name)?.ToStringValue();

    public string? Markdown(string name) =>
        Find(name) is { } value ? MarkdownText.OneLine(TemplateValue.MarkdownOf(value)).Trim() : null;

    public double? Number(string name) => Find(name) is { } value ? Quantity.Of(value).Value : null;

    public bool Flag(string name) => Find(name)?.ToBooleanValue() ?? false;

    public string[] Texts(string name) =>
        Text(name)?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];

    public double[] Numbers(string name) => [.. Texts(name).Select(text => Quantity.Of(TextValue.Data(text)).Value)];

    public T? Choice<T>(string name)
        where T : struct, Enum
    {
        if (Text(name) is not { } text)
        {
            return null;
        }

        var choices = Enum.GetValues<T>().ToDictionary(choice => choice.Word());
        if (!choices.TryGetValue(text, out var chosen))
        {
            throw new PipelineException($"\"{text}\" is not a known {name}. {Spelling.Suggest(text, choices.Keys)}");
        }

        return chosen;
    }

    public void RejectUnknown()
    {
        if (arguments.Names.FirstOrDefault(name => !_asked.Contains(name)) is { } unknown)
        {
            throw new PipelineException($"There is no argument \"{unknown}\". {Spelling.Suggest(unknown, _asked)}");
        }

        if (arguments.Count > arguments.Names.Count())
        {
            throw new PipelineException("Every argument here needs its name, as in caption: \"…\".");
        }
    }
}
