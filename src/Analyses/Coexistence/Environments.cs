using Quadrat.Core.Configuration;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Coexistence;

/// <summary>The environments to predict for: levels of a column, values along a gradient, or just one.</summary>
internal sealed class Environments
{
    public const string Key = "environments";

    private const string OnlyEnvironment = "all";

    private readonly bool _needsColumn;

    public Environments(Settings settings)
    {
        Settings = settings;
        var namesColumn = settings.Has("environment");
        if (!namesColumn && !settings.Has(Key))
        {
            Names = [OnlyEnvironment];
            return;
        }

        Column = settings.Text("environment", "environment");
        Names = [.. ReadNames(settings).Distinct()];
        _needsColumn = namesColumn || Names.Count > 1;
        if (Names.Count == 0)
        {
            settings.Reject(Key, "List at least one environment.");
        }
    }

    public Settings Settings { get; }

    /// <summary>Null in a study that has no environments.</summary>
    public string? Column { get; }

    /// <summary>As they stand in tables and result keys; a value along a gradient is its digits.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The column, unless the plots are of one environment and do without it.</summary>
    public string[] ColumnIn(Table plots) => Column is not null && (_needsColumn || plots.Has(Column)) ? [Column] : [];

    public Table PlotsIn(string environment, Table plots) =>
        ColumnIn(plots) is [var column] ? plots.Where(row => plots[column].Text(row) == environment) : plots;

    private static IEnumerable<string> ReadNames(Settings settings)
    {
        var items = settings.Find(Key) is { } listed ? listed.Items ?? [listed] : [];
        return items.Exists(item => item.Value is double)
            ? settings.Numbers(Key).Select(value => $"{value}")
            : settings.Texts(Key);
    }
}
