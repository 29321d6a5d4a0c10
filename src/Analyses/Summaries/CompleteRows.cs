using Quadrat.Core.Problems;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Summaries;

/// <summary>The rows that have a number in every one of some columns, and a note of how many do not.</summary>
internal sealed class CompleteRows
{
    public CompleteRows(Table data, params IReadOnlyList<string> columns)
    {
        var values = columns.Select(data.Numbers).ToArray();
        Table = data.Where(row => values.All(column => double.IsFinite(column[row])));
        var count = data.RowCount - Table.RowCount;
        var note = new Finding(
            Severity.Note,
            "rows left out",
            $"{count} of {data.RowCount} rows lack {string.Join(" or ", columns)}."
        );
        LeftOut = count > 0 ? [note] : [];
    }

    public Table Table { get; }

    public IReadOnlyList<Finding> LeftOut { get; }
}
