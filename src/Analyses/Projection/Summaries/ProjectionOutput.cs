using Quadrat.Analyses.Projection.Configuration;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Projection.Summaries;

/// <summary>A projection's tables and results while they are written. The short form may still reshape the tables.</summary>
internal sealed class ProjectionOutput(ProjectionSettings settings)
{
    public const string DrawsTable = "draws";

    private readonly StageOutput _output = new();

    public static IReadOnlyList<string> TableNames { get; } =
    [
        StageOutput.Main,
        DrawsTable,
        "differences",
        "life_history",
        "forecast",
        "ltre",
        "elasticities",
        "states",
        "structure",
        "ages",
        "transitions",
        "beyond_data",
        "about",
        "rates",
        "rates_by_age",
        "flat_rates",
        "year_effects",
        "observed",
        "kernels",
    ];

    public OrderedDictionary<string, Table> Tables { get; } = [];

    /// <summary>Adds a result whose key is these parts, with dots between.</summary>
    public void Result(object?[] parts, double value, double sd = double.NaN) =>
        _output.Result(settings.Prefix + string.Join('.', parts.OfType<object>()), value, sd);

    /// <summary>The bare key is the baseline's. Any other scenario's ends in its name.</summary>
    public void ScenarioResult(object?[] parts, object? scenario, double value, double sd = double.NaN) =>
        Result(settings.LifeCycle.Scenarios.Baseline.Name.Equals(scenario) ? parts : [.. parts, scenario], value, sd);

    /// <summary>Adds a table, and each row's mean as a result named by its key columns.</summary>
    public void Publish(string name, Table table, string? stem, params string[] keyColumns)
    {
        Tables[name] = table;
        Results(table, stem, keyColumns);
    }

    /// <summary>
    /// Adds each row's mean as a result. A last key column of <c>scenario</c> after one other is left off for the baseline.
    /// </summary>
    public void Results(Table table, string? stem, params string[] keyColumns)
    {
        var means = table.Numbers("mean");
        var sds = table.Numbers("sd");
        for (var row = 0; row < table.RowCount; row++)
        {
            object?[] parts = [stem, .. keyColumns.Select(column => table[column][row])];
            if (keyColumns is [_, "scenario"])
            {
                ScenarioResult(parts[..^1], parts[^1], means[row], sds[row]);
            }
            else
            {
                Result(parts, means[row], sds[row]);
            }
        }
    }

    public StageOutput Finish()
    {
        foreach (var (name, table) in Tables)
        {
            _output.Add(name, table, inDatabase: name is not (DrawsTable or "kernels"));
        }

        return _output;
    }
}
