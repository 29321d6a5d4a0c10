using Quadrat.Workflow.Pipelines;

namespace Quadrat.Cli.Reporting;

/// <summary>The settings of a stage that a report may quote: those that hold a text or a list of texts.</summary>
internal static class TextSettings
{
    public static Dictionary<string, IReadOnlyList<string>> Of(PipelineFile file, string stage)
    {
        var found = new Dictionary<string, IReadOnlyList<string>>();
        foreach (var (key, setting) in file.Stages[stage].Entries!)
        {
            var items = setting.Items ?? [setting];
            if (items.TrueForAll(item => item.Value is string))
            {
                found[key] = items.ConvertAll(item => (string)item.Value);
            }
        }

        return found;
    }

    /// <summary>The same as lines of text, for the report's cache key.</summary>
    public static IEnumerable<string> Lines(PipelineFile file, string stage) =>
        Of(file, stage).SelectMany(setting => setting.Value.Select(text => $"{stage}.{setting.Key}: {text}"));
}
