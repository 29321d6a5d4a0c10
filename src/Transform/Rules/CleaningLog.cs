using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Transform.Rules;

/// <summary>Counts and lists the rows that each rule of a stage touches.</summary>
internal sealed class CleaningLog
{
    private readonly TableBuilder _counts = new("rule", "action", "rows", "left");
    private readonly List<Table> _touched = [];

    public FindingList Findings { get; } = new();

    public Table Drop(string rule, Table table, int[] rows)
    {
        Note(rule, "dropped", table, rows, table.RowCount - rows.Length);
        return rows.Length == 0 ? table : table.Take(Enumerable.Range(0, table.RowCount).Except(rows));
    }

    public void Note(string rule, string action, Table table, int[] rows, int left)
    {
        _counts.Add(rule, action, rows.Length, left);
        _touched.Add(
            new Table(
                new TextColumn("rule", Enumerable.Repeat(rule, rows.Length)),
                new TextColumn("action", Enumerable.Repeat(action, rows.Length)),
                Origin(Table.FileColumn, "file"),
                Origin(Table.LineColumn, "line")
            )
        );

        Column Origin(string source, string name) =>
            table.Has(source) ? table[source].Take(rows).Named(name) : Column.FromCells(name, new object?[rows.Length]);
    }

    public void AddTo(StageOutput output)
    {
        if (_touched.Count > 0)
        {
            output.Add("rules", _counts.Build()).Add("touched", Table.Stack(_touched)).Report(Findings.ToList());
        }
    }
}
