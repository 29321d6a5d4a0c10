using Quadrat.Core.Configuration;
using Quadrat.Core.Tables;
using Quadrat.Transform.Sql;

namespace Quadrat.Transform.Rules;

/// <summary>Drops, changes or only counts the rows that meet a condition.</summary>
internal sealed class CleaningRule
{
    private readonly Settings _settings;
    private readonly Condition _condition;
    private readonly bool _drops;
    private readonly List<(string Column, SqlSnippet Value)> _changes;

    public CleaningRule(Settings settings, SqlInputs inputs)
    {
        var set = settings.Section("set");
        _settings = settings;
        _condition = new Condition(settings, inputs, null);
        _drops = settings.Flag("drop");
        _changes = [.. set.Keys.Select(column => (column, inputs.Snippet(set, column)))];
        if (_drops && _changes.Count > 0)
        {
            settings.Reject("set", "A rule either drops rows or changes them. Remove drop or set.");
        }
    }

    public Table Apply(Table table, SqlSession session, CleaningLog log)
    {
        _settings.RequireColumns("set", table, _changes.Select(change => change.Column));
        var rows = _condition.Find(table, session, log.Findings);
        if (_drops)
        {
            return log.Drop(_condition.Name, table, rows);
        }

        log.Note(_condition.Name, _changes.Count > 0 ? "changed" : "counted", table, rows, table.RowCount);

        // Every new value is worked out from the rows as they were before this rule.
        var changed = table;
        foreach (var (column, value) in _changes)
        {
            var values = session.Run(value, "SELECT (", $"\n) FROM {SqlSession.CurrentRows} ORDER BY _rowid_").Columns[0];
            changed = Replace(changed, column, rows, values);
        }

        return changed;
    }

    private static Table Replace(Table table, string name, int[] rows, Column values)
    {
        if (rows.Length == 0)
        {
            return table;
        }

        // The new values go under the old ones, which widens the type if need be, and each row then picks one or the other.
        var newValues = new Table(values.Named(name).Take(rows));
        var both = Table.Stack([table.Select(name), newValues]);
        var picks = Enumerable.Range(0, table.RowCount).ToArray();
        foreach (var (index, row) in rows.Index())
        {
            picks[row] = table.RowCount + index;
        }

        return table.With(both[name].Take(picks));
    }
}
