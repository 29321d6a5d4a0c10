using Quadrat.Core.Problems;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Summaries;

/// <summary>The rows that have a number in every one of some columns, and a note of how many do not.</summary>
internal sealed class CompleteRows
{
    public CompleteRows(Table data, params IReadOnlyList<string> columns)
        : this(data, columns, factors: []) { }

    /// <param name="factors">Further columns that must have a value, which may be text.</param>
    public CompleteRows(Table data, IReadOnlyList<string> columns, IReadOnlyList<string> factors)
    {
        var numbers = columns.Select(data.Numbers).ToArray();
        var levels = new RowKey(data, factors);
        Table = data.Where(row => levels.IsComplete(row) && numbers.All(column => double.IsFinite(column[row])));
        var count = data.RowCount - Table.RowCount;
        var lacking = columns.Concat(factors.Where(factor => data.Texts(factor).Contains(null)));
        var message = $"{count} of {data.RowCount} rows lack {string.Join(" or ", lacking)}.";
        LeftOut = count > 0 ? [new Finding(Severity.Note, "rows left out", message)] : [];
    }

    public Table Table { get; }

    public IReadOnlyList<Finding> LeftOut { get; }
}
