using Quadrat.Core.Configuration;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Transform.Rules;

namespace Quadrat.Transform.Sql;

/// <summary>One query over other stages' tables, then cleaning rules that account for every row they touch.</summary>
public sealed class SqlKind : IStageKind
{
    public string Name => "sql";

    public bool PreparesData => true;

    public StageAction Plan(IStagePlanner stage)
    {
        var settings = stage.Settings;
        var inputs = new SqlInputs(stage);
        var rules = settings.Sections("rules").Select(rule => new CleaningRule(rule, inputs)).ToList();
        var complete = settings.Texts("complete");
        var kept = settings.Texts("columns");
        var section = settings.Section("descriptions");
        var descriptions = section.Keys.ToDictionary(name => name, name => section.Text(name));
        var rowCount = settings.OptionalText("row_count");
        var givesResults = settings.Flag("results");
        stage.Gives(StageOutput.Main);
        if (rules.Count + complete.Count > 0)
        {
            stage.Gives("rules", "touched");
        }

        return run =>
        {
            using var session = inputs.Open(run);
            var inputColumns = session.InputColumns.ToList();
            var table = session.Run(inputs.Query);
            settings.RequireColumns("descriptions", table, descriptions.Keys);
            var log = new CleaningLog();
            foreach (var rule in rules)
            {
                table = rule.Apply(table, session, log);
            }

            settings.RequireColumns("complete", table, complete);
            table = DropIncomplete(table, complete, log);
            if (kept.Count > 0)
            {
                settings.RequireColumns("columns", table, kept);
                table = table.SelectWithPlaces(kept);
            }

            var output = new StageOutput().Add(StageOutput.Main, Describe(table, descriptions, inputColumns));
            log.AddTo(output);
            if (givesResults)
            {
                AddResults(table, output, settings);
            }

            return rowCount is null ? output : output.Result(rowCount, table.RowCount);
        };
    }

    private static Table DropIncomplete(Table table, IReadOnlyList<string> columns, CleaningLog log)
    {
        foreach (var name in columns)
        {
            int[] incomplete = [.. Enumerable.Range(0, table.RowCount).Where(table[name].IsMissing)];
            table = log.Drop($"Missing {name}", table, incomplete);
        }

        return table;
    }

    /// <summary>A column that the stage does not describe keeps the description of the input column of its name.</summary>
    private static Table Describe(Table table, Dictionary<string, string> declared, List<Column> inputs)
    {
        string? Inherited(string name) => inputs.Find(input => input.Name == name && input.Description.Length > 0)?.Description;
        return new Table(
            table.ColumnNames.Select(name => table[name].Named(name, declared.GetValueOrDefault(name) ?? Inherited(name)))
        );
    }

    private static void AddResults(Table table, StageOutput output, Settings settings)
    {
        settings.RequireColumns("results", table, ["key", "value"]);
        var keys = table.Texts("key");
        var values = table.Numbers("value");
        var sds = table.Has("sd") ? table.Numbers("sd") : null;
        var seen = new HashSet<string>();
        foreach (var (row, key) in keys.Index())
        {
            if (key is null || !seen.Add(key))
            {
                throw settings.Mistake("results", $"Each row needs a key of its own, but row {row + 1} has \"{key}\".");
            }

            output.Result(key, values[row], sds?[row] ?? double.NaN);
        }
    }
}
