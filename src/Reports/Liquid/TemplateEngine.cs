using Fluid;
using Fluid.Values;
using Quadrat.Core.Problems;
using Quadrat.Reports.Pages;

namespace Quadrat.Reports.Liquid;

/// <summary>Renders one report's templates: the study's own, the built-in sections and the frame.</summary>
internal sealed class TemplateEngine
{
    /// <summary>Far above any real report, and low enough to end a runaway loop in seconds.</summary>
    private const int MostSteps = 2_000_000;

    private static readonly string[] Parts = ["study", "data", "fits"];

    private readonly TemplateOptions _options = new()
    {
        MaxSteps = MostSteps,
        TimeZone = TimeZoneInfo.Utc,
        Now = () => throw new PipelineException("A report cannot read the clock: it must be the same whenever it is built."),
    };

    private readonly TemplateParser _parser = new();
    private readonly Dictionary<string, IFluidTemplate> _parsed = [];
    private readonly HashSet<(string Template, string Stage)> _shown = [];

    public TemplateEngine(ReportData data, Exhibits exhibits)
    {
        data.AddTo(_options.Scope);
        _options.Captured = (_, value, _) => TextValue.Rendered(value.ToStringValue());
        foreach (var (name, filter) in _options.Filters.Where(filter => filter.Key != "default").ToList())
        {
            // Liquid's own filters know only its own lists.
            _options.Filters.AddFilter(name, (input, arguments, context) =>
                filter(input is ListValue list ? new ArrayValue(list.Items) : input, arguments, context)
            );
        }

        NumberFilters.AddTo(_options.Filters);
        TextFilters.AddTo(_options.Filters);
        RowFilters.AddTo(_options.Filters);
        TableFilters.AddTo(_options.Filters);
        new ExhibitFilters(exhibits).AddTo(_options.Filters);
        _options.Filters.AddFilter("section", (input, arguments, context) => Sections(input, arguments, context));
    }

    public string RenderBuiltIn(string path, params (string Name, FluidValue Value)[] variables) =>
        Render(path, EmbeddedTemplates.Read(path), variables);

    public string Render(string file, string text, params (string Name, FluidValue Value)[] variables)
    {
        if (!_parsed.TryGetValue(file, out var template))
        {
            template = _parser.Parse(file, text);
            _parsed[file] = template;
        }

        var context = new TemplateContext(_options);
        foreach (var (name, value) in variables)
        {
            context.SetValue(name, value);
        }

        try
        {
            return template.Render(context);
        }
        catch (FileNotFoundException)
        {
            throw new PipelineException(
                new PipelineMistake(file, "A template cannot include other files; use the section filter.")
            );
        }
        catch (Exception mistake) when (mistake is FluidException or InvalidOperationException { Source: "Fluid" })
        {
            throw new PipelineException(new PipelineMistake(file, mistake.Message));
        }
    }

    /// <summary>The sections of one stage or of many, in one part or in all. Each is shown once in a report.</summary>
    private TextValue Sections(FluidValue input, FilterArguments arguments, TemplateContext context)
    {
        var isOneStage = input is Lookup && input.Contains(TextValue.Literal("kind"));
        var stages = (isOneStage ? [input] : input.Enumerate(context)).OfType<Lookup>();
        var options = arguments.Names.Select(name => (name, arguments[name])).ToList();
        var namesAPart = arguments.Count > options.Count;
        var parts = namesAPart ? [arguments.At(0).ToStringValue()] : Parts;
        var sections = new List<string>();
        foreach (var stage in stages)
        {
            foreach (var part in parts)
            {
                var path = $"{stage["kind"].ToStringValue()}.{part}.liquid";
                if (!EmbeddedTemplates.Paths.Contains(path) || !_shown.Add((path, stage["name"].ToStringValue())))
                {
                    continue;
                }

                var text = RenderBuiltIn(path, [("stage", stage), ("labels", context.GetValue("labels")), .. options]);
                if (!string.IsNullOrWhiteSpace(text))
                {
                    sections.Add($"\n\n{text}\n\n");
                }
            }
        }

        return TextValue.Literal(string.Concat(sections));
    }
}
