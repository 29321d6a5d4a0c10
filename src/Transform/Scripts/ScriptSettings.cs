using System.Text.RegularExpressions;
using Quadrat.Core.Configuration;
using Quadrat.Core.Stages;

namespace Quadrat.Transform.Scripts;

/// <summary>What a script stage declares: its files, what it reads and what it gives back.</summary>
internal sealed partial class ScriptSettings
{
    private const double SecondsInAnHour = 3600;
    private const double SecondsInTwentyDays = 20 * 24 * SecondsInAnHour;

    private static readonly string[] ReservedTables =
    [
        StageOutput.ResultsTable,
        StageOutput.FindingsTable,
        ScriptOutputs.FiguresTable,
        ScriptOutputs.PrintedTable,
    ];

    public ScriptSettings(IStagePlanner stage)
    {
        var settings = stage.Settings;
        var name = settings.Text("file");
        File = stage.PipelineFile(name, settings, "file") ?? new InputFile(name, name, name);
        Language = ScriptLanguage.Of(name);
        if (Language is null)
        {
            settings.Reject("file", "A script's name must end in .R or .py.");
        }

        OtherFiles =
        [
            .. settings.Texts("files").Select(other => stage.PipelineFile(other, settings, "files")).OfType<InputFile>(),
        ];
        Inputs = ReadInputs(stage);
        Parameters = ReadParameters(settings.Section("parameters"));
        Tables = Names(settings, "tables", settings.Texts("tables"));
        foreach (var reserved in Tables.Intersect(ReservedTables, StringComparer.OrdinalIgnoreCase))
        {
            settings.Reject("tables", $"Quadrat gives a table \"{reserved}\" itself. Choose another name.");
        }

        Results = [.. settings.Texts("results").Distinct()];
        var figures = settings.Section("figures");
        Figures = [.. Names(settings, "figures", figures.Keys).Select(figure => (figure, figures.Text(figure)))];
        TimeLimit = TimeSpan.FromSeconds(settings.Number("time_limit", SecondsInAnHour, min: 0.1, max: SecondsInTwentyDays));
    }

    public InputFile File { get; }

    /// <summary>Null only while the pipeline file has a mistake.</summary>
    public ScriptLanguage? Language { get; }

    public IReadOnlyList<InputFile> OtherFiles { get; }

    public IReadOnlyList<(string Name, TableInput Table)> Inputs { get; }

    public IReadOnlyList<(string Name, Setting Value)> Parameters { get; }

    public IReadOnlyList<string> Tables { get; }

    public IReadOnlyList<string> Results { get; }

    public IReadOnlyList<(string Name, string Caption)> Figures { get; }

    public TimeSpan TimeLimit { get; }

    [GeneratedRegex(@"^[A-Za-z][A-Za-z0-9_-]{0,79}\z")]
    private static partial Regex PlainName { get; }

    /// <summary>A list of tables keeps their own names, and a section renames them.</summary>
    private static List<(string, TableInput)> ReadInputs(IStagePlanner stage)
    {
        var settings = stage.Settings;
        if (!settings.IsSection("inputs"))
        {
            return [.. settings.Texts("inputs").Select(reference => (reference, stage.Table(reference, settings, "inputs")))];
        }

        var section = settings.Section("inputs");
        return [.. section.Keys.Select(name => (name, stage.Table(section.Text(name), section, name)))];
    }

    private static List<(string, Setting)> ReadParameters(Settings section)
    {
        var parameters = section.Keys.Select(name => (Name: name, Value: section.Find(name)!)).ToList();
        foreach (var (name, value) in parameters)
        {
            if ((value.Items ?? [value]).Exists(item => item.Items is not null || item.Entries is not null))
            {
                section.Reject(name, "A parameter is a number, a text, true or false, or a list of those.");
            }
        }

        return parameters;
    }

    /// <summary>These names become file names, on systems that may ignore letter case.</summary>
    private static IReadOnlyList<string> Names(Settings settings, string key, IReadOnlyList<string> names)
    {
        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var name in names.Where(name => !PlainName.IsMatch(name) || !seen.Add(name)))
        {
            settings.Reject(key, $"\"{name}\" must start with a letter, hold only letters, digits, - and _, and stand once.");
        }

        return names;
    }
}
