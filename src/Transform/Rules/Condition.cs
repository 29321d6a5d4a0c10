using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Transform.Sql;

namespace Quadrat.Transform.Rules;

/// <summary>The rows that a rule is about, and what to say of each.</summary>
/// <param name="usualSeverity">Null if the rule makes no findings unless it says so.</param>
internal sealed class Condition(Settings settings, SqlInputs inputs, Severity? usualSeverity)
{
    private readonly SqlSnippet _where = inputs.Snippet(settings, "where", "1");
    private readonly Severity? _severity = settings.Gravity(
        "severity",
        usualSeverity ?? (settings.Has("message") ? Severity.Warning : null)
    );
    private readonly string? _message = settings.OptionalText("message");
    private readonly string? _column = settings.OptionalText("column");
    private readonly IReadOnlyList<string> _shown = settings.Texts("show");

    public string Name { get; } = settings.Text("name");

    /// <summary>The numbers of the rows that meet the condition, each of which is reported.</summary>
    public int[] Find(Table table, SqlSession session, FindingList findings)
    {
        settings.RequireColumns("show", table, _shown);
        session.Load(SqlSession.CurrentRows, table);
        var found = session.Run(
            _where,
            $"SELECT _rowid_ - 1 AS position FROM {SqlSession.CurrentRows} WHERE (",
            "\n) ORDER BY 1"
        );
        int[] rows = [.. found.Numbers("position").Select(row => (int)row)];
        if (_severity is { } severity)
        {
            foreach (var row in rows)
            {
                findings.Add(Finding.AtRow(severity, Name, Message(table, row), table, row, _column));
            }
        }

        return rows;
    }

    private static string Shown(Column column, int row) =>
        column[row] is double real ? $"{real:G6}" : column.Text(row) ?? "missing";

    private string Message(Table table, int row)
    {
        var rowsMessage = table.Has("message") ? table["message"].Text(row) : null;
        var message = _message ?? rowsMessage ?? $"{Name}.";
        var values = _shown.Select(name => $"{name} = {Shown(table[name], row)}");
        return _shown.Count == 0 ? message : $"{message} ({string.Join(", ", values)})";
    }
}
