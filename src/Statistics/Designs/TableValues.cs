using Quadrat.Core.Tables;
using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Formulas;

namespace Quadrat.Statistics.Designs;

/// <summary>Reads the parts of a formula from a table's rows.</summary>
public static class TableValues
{
    public static double[] Over(this Expression expression, Table rows)
    {
        // Each test of a text is worked out first, and then stands in the expression as a column.
        var tests = new Dictionary<string, double[]>();
        if (QuotedText.TestsIn([expression]).Any())
        {
            expression = QuotedText.WithoutTests(expression, (column, text) =>
            {
                var name = $"`{column}` == {text}";
                tests[name] = IsEqual(rows.Texts(column), text);
                return new Variable(name);
            });
        }

        var columns = expression
            .Names()
            .ToDictionary(name => name, name => tests.GetValueOrDefault(name) ?? NumbersOf(name, rows));
        return expression.Over(columns, rows.RowCount);
    }

    public static double[] Over(this Expression expression, IReadOnlyDictionary<string, double[]> columns, int rows) =>
        expression is Variable(var name) ? columns[name] : new ColumnProgram([expression], rows, columns).Output(0).ToArray();

    /// <summary>Each row's level, such as <c>2013:north</c>.</summary>
    public static string[] LevelOfEach(this Grouping grouping, Table rows) =>
        grouping
            .Columns.Select(name => Array.ConvertAll(rows.Texts(name), text => text ?? ""))
            .Aggregate((left, right) => [.. left.Zip(right, (first, second) => $"{first}{Grouping.Separator}{second}")]);

    /// <summary>The levels that occur, in sorted order.</summary>
    public static string[] Levels(this Grouping grouping, Table rows)
    {
        var columns = rows.Select(grouping.Columns);
        var firstOfEach = Enumerable.Range(0, rows.RowCount).Distinct(new RowKey(columns, grouping.Columns));
        return [.. grouping.LevelOfEach(columns.Take(firstOfEach).OrderBy(grouping.Columns)).Distinct()];
    }

    public static string[] Levels(this Table rows, string column) => new Grouping([column]).Levels(rows);

    /// <summary>The index of each text among the levels, or −1.</summary>
    public static int[] IndexesIn(this IEnumerable<string?> texts, IReadOnlyList<string> levels)
    {
        var indexes = levels.Index().ToDictionary(level => level.Item, level => level.Index);
        return [.. texts.Select(text => indexes.GetValueOrDefault(text ?? "", -1))];
    }

    /// <summary>1 or 0 for each cell, and NaN for a missing one.</summary>
    private static double[] IsEqual(string?[] cells, string text) =>
        Array.ConvertAll(cells, cell => cell is null ? double.NaN : Convert.ToDouble(cell == text));

    /// <summary>A column that is a factor in one term and a number in another may be given as its levels.</summary>
    private static double[] NumbersOf(string name, Table rows) =>
        rows[name] is TextColumn text && text.Levels.All(level => double.TryParse(level, out _))
            ? Array.ConvertAll(rows.Texts(name), cell => cell is null ? double.NaN : double.Parse(cell))
            : rows.Numbers(name);
}
